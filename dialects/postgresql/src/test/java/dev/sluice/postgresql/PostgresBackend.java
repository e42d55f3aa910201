package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Backend;
import dev.sluice.dialect.Dialect;
import java.util.Optional;

/** The test server, with some more URL options. */
class PostgresBackend implements Backend {
  private final String options;

  PostgresBackend(String options) {
    this.options = options;
  }

  @Override
  public String freshUrl() {
    TestServer.empty();
    return TestServer.URL + options;
  }

  @Override
  public Dialect dialect() {
    return new PostgresDialect();
  }

  @Override
  public Optional<String> caseBlindText(Database db) {
    db.sql("create extension if not exists citext").execute().block();
    return Optional.of("citext");
  }

  @Override
  public String slowQuery() {
    return "select pg_sleep(120)";
  }

  @Override
  public String busyConnectionsQuery() {
    return "select count(*) from pg_stat_activity where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid() and state <> 'idle'";
  }

  @Override
  public void assertNoLeaks() {
    assertThat(BufferLeaks.drain()).isEmpty();
  }
}
