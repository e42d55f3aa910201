package dev.sluice.h2;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import dev.sluice.conformance.Transfers;
import dev.sluice.conformance.Transfers.Outcome;
import io.r2dbc.pool.ConnectionPool;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Tag("long")
class CancelledTransfersTest extends Fixture {
  private static final long SEED = Long.getLong("sluice.faults.seed", 1);
  private static final int ROUNDS = Integer.getInteger("sluice.faults.rounds", 2);

  CancelledTransfersTest() {
    super(new H2Backend());
  }

  @Test
  @Timeout(value = 1, unit = TimeUnit.DAYS) // The caller sets the length; each wait has a limit.
  void cancellingAtRandomLosesAndSplitsNothing() {
    ConnectionPool pool = pool(6);
    Transfers transfers = new Transfers(Database.of(pool), SEED);
    try {
      for (int round = 0; round < ROUNDS; round++) {
        transfers.awaitProgress(250);
      }
    } finally {
      transfers.stop();
    }
    eventually("all is released", () -> pool.getMetrics().orElseThrow().acquiredSize() == 0);

    Map<Outcome, Long> calls = transfers.verify();
    System.out.printf("H2 fault run, seed %d: calls %s%n", SEED, calls);
    assertThat(calls).containsKey(Outcome.CANCELLED).doesNotContainKey(Outcome.UNKNOWN);
  }
}
