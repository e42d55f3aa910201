package dev.sluice.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class PostgresTransactionsTest extends TransactionTests {
  private final String schema = "sluice_spring_" + ProcessHandle.current().pid();
  private String server = System.getProperty("sluice.test.postgres", "");

  /** A server of its own stops when the JVM exits. */
  @Override
  String url() throws IOException {
    if (server.isEmpty()) {
      EmbeddedPostgres.Builder own =
          EmbeddedPostgres.builder().setServerConfig("listen_addresses", "127.0.0.1");
      int port = own.setPGStartupWait(Duration.ofMinutes(1)).start().getPort();
      server = "r2dbc:postgresql://postgres@127.0.0.1:" + port + "/postgres";
    }
    administer("create schema " + schema);
    return server + (server.contains("?") ? "&" : "?") + "schema=" + schema;
  }

  @AfterAll
  void dropSchema() {
    administer("drop schema " + schema + " cascade");
  }

  @Test
  void aLargeBatchGoesByCopyAndRollsBack() {
    rollBack(notes.insertAll(notes(20_000)));

    assertThat(statements).anyMatch(sql -> sql.startsWith("COPY"));
    assertNothingIsStored();
  }

  @Test
  void aRollbackStopsTheRunningStatementAndThePoolStaysSound() {
    Mono<Long> endless = db.sql("select pg_sleep(600)").execute();

    work.required(notes.insert(new Note(1L, "a")).then(endless))
        .timeout(Duration.ofMillis(500), Mono.empty())
        .block();

    assertNothingIsStored();
  }

  private void administer(String sql) {
    try (Database admin = Database.connect(server)) {
      admin.sql(sql).execute().block();
    }
  }
}
