package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import dev.sluice.conformance.Transfers;
import dev.sluice.conformance.Transfers.Outcome;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Transfers through every kind of fault. Each step waits for service to resume. */
class FaultRunTest extends Fixture {
  private static final long SEED = Long.getLong("sluice.faults.seed", 1);
  private static final int ROUNDS = Integer.getInteger("sluice.faults.rounds", 2);
  private static final int PAUSE = Integer.getInteger("sluice.faults.pause", 10);
  private static final int FAULTS_IN_A_ROUND = 12;

  private static OwnServer server;
  private static CuttingProxy proxy;

  private final Random random = new Random(SEED);
  private long terminated;

  FaultRunTest() {
    super(new OwnBackend(() -> proxy.url() + System.getProperty("sluice.faults.options", "")));
  }

  @BeforeAll
  static void start() throws IOException {
    server = OwnServer.start();
    proxy = new CuttingProxy(server.port());
  }

  @AfterAll
  static void stop() throws IOException {
    proxy.close();
    server.close();
  }

  @Test
  @Timeout(value = 1, unit = TimeUnit.DAYS) // The caller sets the length; each wait has a limit.
  void whatEachWriterWasToldIsWhatTheDatabaseHolds() {
    assertThat(await(db.sql("show fsync").as(String.class).one())).isEqualTo("on");
    assertThat(await(db.sql("show synchronous_commit").as(String.class).one())).isEqualTo("on");
    Transfers transfers = new Transfers(Database.of(pool(6)), SEED);
    try {
      for (int round = 0; round < ROUNDS; round++) {
        for (int fault = 0; fault < FAULTS_IN_A_ROUND; fault++) {
          transfers.awaitProgress(PAUSE + random.nextInt(40));
          strike(fault);
        }
        transfers.awaitProgress(20);
        server.crash();
        server.resume();
      }
      transfers.awaitProgress(100);
    } finally {
      transfers.stop();
    }
    eventually(
        "the server is idle",
        () -> await(db.sql(backend.busyConnectionsQuery()).as(Long.class).one()) == 0);

    Map<Outcome, Long> calls = transfers.verify();
    System.out.printf(
        "Fault run, seed %d: calls %s; %d backends terminated, %d connections cut, %d crashes%n",
        SEED, calls, terminated, proxy.cuts(), ROUNDS);
    assertThat(calls).containsOnlyKeys(Outcome.values());
    assertThat(terminated).isPositive();
  }

  private void strike(int fault) {
    switch (fault % 4) {
      case 0 -> proxy.cutSome(random);
      case 1 -> proxy.loseAnswerTo("COMMIT");
      case 2 -> terminateBackends(1 + random.nextInt(3));
      default -> proxy.cutAfterSending(random.nextInt(2000));
    }
  }

  private void terminateBackends(int count) {
    try (Database direct = Database.connect(server.url())) {
      terminated +=
          await(
              direct
                  .sql(
                      "select count(*) filter (where pg_terminate_backend(pid)) from (select pid from pg_stat_activity where application_name = 'sluice' and pid <> pg_backend_pid() order by state_change desc limit :count) chosen")
                  .bind("count", count)
                  .as(Long.class)
                  .one());
    }
  }
}
