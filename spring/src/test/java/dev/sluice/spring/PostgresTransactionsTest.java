package dev.sluice.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.local.LocalPostgres;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class PostgresTransactionsTest extends TransactionTests {
  @Override
  String url() {
    return LocalPostgres.freshDatabase();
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
}
