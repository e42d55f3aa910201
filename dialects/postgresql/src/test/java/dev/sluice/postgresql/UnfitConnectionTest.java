package dev.sluice.postgresql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import dev.sluice.error.InvalidInputException;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryMetadata;
import io.r2dbc.spi.Wrapped;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Proxy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A connection that is dead, busy or not cleaned up never costs the next caller anything. */
class UnfitConnectionTest extends Fixture {
  private static final String LONG_RESULT = "select generate_series(1, 50000)";

  UnfitConnectionTest() {
    super(new PostgresBackend(""));
  }

  @Test
  void deadConnectionsArePassedOverWithAValidationQuery() {
    try (Database own = Database.connect(url + "&maxSize=4&validationQuery=select+1")) {
      for (int round = 0; round < 3; round++) {
        List<Integer> backends =
            await(
                Flux.range(0, 4)
                    .flatMap(
                        i ->
                            own.sql("select pg_backend_pid() from pg_sleep(0.05)")
                                .as(Integer.class)
                                .one()));
        await(
            db.sql("select pg_terminate_backend(pid, 5000) from unnest(:pids) pid")
                .bind("pids", backends.toArray(Integer[]::new))
                .execute());

        assertThat(await(Flux.range(0, 8).concatMap(i -> backendOf(own))))
            .doesNotContainAnyElementsOf(backends);
      }
    }
  }

  @Test
  void leavingAResultWhoseNextRowsAreSlowStopsTheServer() {
    Database one = builder().of(pool(1));
    String slowTail =
        "select repeat('x', 100) from generate_series(1, 3000) n where pg_sleep(case when n > 2000 then 120 else 0 end) is not null";
    Mono<Long> firstRows =
        one.sql("create view slow_tail as " + slowTail)
            .execute()
            .thenMany(one.sql("select * from slow_tail").as(String.class).all().take(3))
            .count();

    assertThat(await(firstRows)).isEqualTo(3);
    assertThat(await(backendOf(one))).isPositive();
  }

  @Test
  void aFailedTransactionWithAnOpenResultKeepsItsConnection() {
    Database one = builder().of(pool(1));
    int before = await(backendOf(one));

    failure(
        InvalidInputException.class,
        one.streamInTransaction(
            one.sql(LONG_RESULT)
                .as(Integer.class)
                .all()
                .concatMap(n -> one.sql("select 1/0").execute())));

    assertThat(await(backendOf(one))).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"CLOSE", "ROLLBACK"})
  void aCleanUpThatFailsIsLoggedAndItsConnectionIsClosed(String refused) {
    ConnectionPool single = pool(1);
    Database one = builder().of(refusing(single, refused));
    int before = await(backendOf(one));
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintStream usual = System.err;
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      failure(
          IllegalStateException.class,
          one.inTransaction(
              one.sql(LONG_RESULT)
                  .as(Integer.class)
                  .all()
                  .next()
                  .then(Mono.error(new IllegalStateException()))));
    } finally {
      System.setErr(usual);
    }

    assertThat(await(backendOf(one))).isNotEqualTo(before);
    assertThat(log.toString(UTF_8)).contains("WARN", "A clean-up failed");
  }

  private static Mono<Integer> backendOf(Database db) {
    return db.sql("select pg_backend_pid()").as(Integer.class).one();
  }

  /** The pool's connections, beneath a wrapper that fails the statements that start so. */
  private static ConnectionFactory refusing(ConnectionPool pool, String start) {
    return new ConnectionFactory() {
      @Override
      public Publisher<Connection> create() {
        return pool.create()
            .map(
                connection ->
                    (Connection)
                        Proxy.newProxyInstance(
                            getClass().getClassLoader(),
                            new Class<?>[] {Connection.class, Wrapped.class},
                            (proxy, method, arguments) -> {
                              if (method.getName().equals("createStatement")
                                  && arguments[0].toString().startsWith(start)) {
                                throw new IllegalStateException("refused");
                              }
                              return method.invoke(connection, arguments);
                            }));
      }

      @Override
      public ConnectionFactoryMetadata getMetadata() {
        return pool.getMetadata();
      }
    };
  }
}
