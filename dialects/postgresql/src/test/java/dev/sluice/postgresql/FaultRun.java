package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import dev.sluice.conformance.Transfers;
import dev.sluice.conformance.Transfers.Outcome;
import dev.sluice.connection.TransactionOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import reactor.core.publisher.Mono;

/** Transfers through every kind of fault, on one route. Each step waits for service to resume. */
abstract class FaultRun extends Fixture {
  private static final long SEED = Long.getLong("sluice.faults.seed", 1);
  private static final int ROUNDS = Integer.getInteger("sluice.faults.rounds", 2);
  private static final int PAUSE = Integer.getInteger("sluice.faults.pause", 10);
  private static final int FAULTS_IN_A_ROUND = 12;
  private static final int CONNECTIONS = 6;
  private static final Duration LONGEST = Duration.ofMinutes(2 + ROUNDS * (1L + PAUSE / 500));

  /** What lies between the driver and the server. */
  enum Route {
    PLAIN,
    TLS,
    PGBOUNCER
  }

  private static String routeUrl;

  private final Route route;
  private final boolean direct;
  private OwnServer server;
  private PgBouncer bouncer;
  private CuttingProxy proxy;

  private final Random random = new Random(SEED);
  private long terminated;

  FaultRun(Route route, boolean direct) {
    super(direct ? new OwnBackend(() -> routeUrl) : new LeakingDriver());
    this.route = route;
    this.direct = direct;
  }

  @BeforeAll
  void start() throws IOException {
    server = route == Route.TLS ? OwnServer.startWithTls() : OwnServer.start();
    bouncer = route == Route.PGBOUNCER ? new PgBouncer(server, false) : null;
    proxy = new CuttingProxy(bouncer == null ? server.port() : bouncer.port());
    routeUrl =
        proxy.url()
            + "&directLink="
            + direct
            + switch (route) {
              case PLAIN -> "";
              case TLS -> "&sslMode=require";
              case PGBOUNCER -> "&preparedStatementCacheQueries=0";
            };
  }

  @AfterAll
  void stop() throws IOException {
    proxy.close();
    if (bouncer != null) {
      bouncer.close();
    }
    server.close();
  }

  @Test
  @Timeout(value = 1, unit = TimeUnit.DAYS) // The limit goes by the length, which the caller sets.
  void whatEachWriterWasToldIsWhatTheDatabaseHolds() {
    assertTimeoutPreemptively(LONGEST, () -> run(Database.of(pool(CONNECTIONS))));
  }

  @Test
  @Timeout(value = 1, unit = TimeUnit.DAYS)
  void soItIsOnSluicesOwnPool() {
    assertTimeoutPreemptively(LONGEST, this::runOnOwnPool);
  }

  private void runOnOwnPool() {
    try (Database own =
        Database.builder().mergeLookups(false).connect(url + "&maxSize=" + CONNECTIONS)) {
      run(own);

      Mono<Long> holdingAll = own.sql("select 1").execute();
      for (int i = 0; i < CONNECTIONS; i++) {
        holdingAll =
            own.inTransaction(
                TransactionOptions.defaults().nesting(TransactionOptions.Nesting.INDEPENDENT),
                holdingAll);
      }
      assertThat(await(holdingAll)).as("no connection is lost").isNotNull();
    }
  }

  private void run(Database database) {
    int cutsBefore = proxy.cuts();
    terminated = 0;
    assertThat(await(db.sql("show fsync").as(String.class).one())).isEqualTo("on");
    assertThat(await(db.sql("show synchronous_commit").as(String.class).one())).isEqualTo("on");
    Transfers transfers = new Transfers(database, SEED);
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
        SEED, calls, terminated, proxy.cuts() - cutsBefore, ROUNDS);
    assertThat(calls).containsOnlyKeys(Outcome.values());
    assertThat(terminated).isPositive();
  }

  private void strike(int fault) {
    switch (fault % 4) {
      case 0 -> proxy.cutSome(random);
      case 1 -> proxy.loseAnswerTo(route == Route.TLS ? "" : "COMMIT");
      case 2 -> terminateBackends(1 + random.nextInt(3));
      default -> proxy.cutAfterSending(random.nextInt(2000));
    }
  }

  private void terminateBackends(int count) {
    try (Database admin = Database.connect(server.url())) {
      terminated +=
          await(
              admin
                  .sql(
                      "select count(*) filter (where pg_terminate_backend(pid)) from (select pid from pg_stat_activity where application_name = 'sluice' and pid <> pg_backend_pid() order by state_change desc limit :count) chosen")
                  .bind("count", count)
                  .as(Long.class)
                  .one());
    }
  }

  /**
   * When a connection is lost, the driver does not release the parameters that it has encoded, nor
   * all that it has received. Only the buffers that Sluice allocates can be held to account there.
   */
  private static final class LeakingDriver extends OwnBackend {
    LeakingDriver() {
      super(() -> routeUrl);
    }

    @Override
    public void assertNoLeaks() {
      assertThat(BufferLeaks.drain()).noneMatch(LeakingDriver::wasAllocatedBySluice);
    }

    private static boolean wasAllocatedBySluice(String leak) {
      return leak.lines()
          .dropWhile(line -> !line.startsWith("Created at"))
          .skip(1)
          .map(String::strip)
          .filter(frame -> !frame.startsWith("io.netty.buffer."))
          .limit(1)
          .anyMatch(frame -> frame.startsWith("dev.sluice."));
    }
  }
}
