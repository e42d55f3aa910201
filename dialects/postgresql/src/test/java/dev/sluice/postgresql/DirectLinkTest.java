package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import dev.sluice.dialect.Session;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Converter;
import dev.sluice.query.Condition;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import io.r2dbc.spi.Connection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** What the direct link shares with the driver, and with other callers. */
@NullUnmarked
class DirectLinkTest extends Fixture {
  record Note(Long id, int size) {}

  DirectLinkTest() {
    super(new PostgresBackend(""));
  }

  @ParameterizedTest
  @CsvSource({"true,sluice_%", "false,S_%"})
  void theUrlChoosesWhoPreparesStatements(boolean direct, String name) {
    try (Database one = Database.connect(url + "&maxSize=1&directLink=" + direct)) {
      assertThat(
              await(
                  one.sql("select bool_and(name like :name) from pg_prepared_statements")
                      .bind("name", name)
                      .as(Boolean.class)
                      .one()))
          .isTrue();
    }
  }

  /** The driver's queue of replies takes one reader. With two, it can spin for ever on a close. */
  @Test
  void throughTheDriverRowsAreTakenOnlyOnTheConnectionsThread() {
    Set<String> readers = ConcurrentHashMap.newKeySet();
    Converter<Thread, Integer> noting =
        Converter.of(Thread.class, Integer.class, thread -> 0, number -> Thread.currentThread());
    try (Database driver =
        Database.builder().converter(noting).connect(url + "&directLink=false")) {
      await(
          driver
              .sql("select generate_series(1, 30000)")
              .as(Thread.class)
              .all()
              .doOnNext(reader -> readers.add(reader.getName()))
              .buffer(1000)
              .concatMap(some -> Mono.delay(Duration.ofMillis(1)), 0));
    }

    assertThat(readers).singleElement().asString().startsWith("reactor-tcp");
  }

  @Test
  void theDriversStatementsAndSluicesKeepTheirOwnRepliesInOneTransaction() {
    Connection connection = await(pool(1).create());
    Database shared = db.on(connection);
    await(Mono.fromDirect(connection.beginTransaction()));
    Function<Integer, Mono<Long>> sluice =
        n ->
            shared
                .sql("select generate_series(1, :n)")
                .bind("n", n)
                .as(Integer.class)
                .all()
                .count();
    Function<Integer, Mono<Long>> driver =
        n ->
            Flux.from(
                    connection
                        .createStatement("select generate_series(1, $1)")
                        .bind(0, n)
                        .execute())
                .concatMap(result -> result.map(row -> 1))
                .count();

    assertThat(
            await(
                Flux.range(0, 200)
                    .map(i -> i * 11)
                    .flatMap(
                        n ->
                            (n % 2 == 0 ? sluice : driver)
                                .apply(n)
                                .subscribeOn(Schedulers.parallel())
                                .map(count -> count - n),
                        16)))
        .hasSize(200)
        .containsOnly(0L);
    await(shared.sql("rollback").execute());
    assertThat(connection.isAutoCommit()).isTrue();
    await(Mono.fromDirect(connection.close()));
  }

  @Test
  void notificationsAmongItsRepliesReachTheDriversListeners() {
    Connection connection = await(pool(1).create());
    Mono<String> heard =
        ((PostgresqlConnection) Session.physical(connection))
            .getNotifications()
            .next()
            .map(notification -> notification.getParameter())
            .cache();

    await(Mono.zip(heard, db.on(connection).sql("listen news; notify news, 'hello'").execute()));

    assertThat(await(heard)).isEqualTo("hello");
    await(Mono.fromDirect(connection.close()));
  }

  @Test
  void aCopyInPlainSqlEndsAndLeavesItsConnectionFit() {
    create(Note.class, Long.class);
    Database one = builder().of(pool(1));

    assertThatThrownBy(() -> await(one.sql("copy note from stdin").execute()))
        .isInstanceOf(SluiceException.class);
    assertThat(await(one.sql("copy (select 1) to stdout").execute())).isOne();
  }

  @Test
  void theCacheOfStatementsIsBounded() {
    try (Database one = Database.connect(url + "&maxSize=1&preparedStatementCacheQueries=8")) {
      await(Flux.range(0, 50).concatMap(i -> one.sql("select " + i).as(Integer.class).one()));

      assertThat(
              await(one.sql("select count(*) from pg_prepared_statements").as(Integer.class).one()))
          .isBetween(8, 9);
    }
  }

  @Test
  void pipelinedReadsShareAConnectionAndKeepTheirOwnOutcomes() {
    await(
        create(Note.class, Long.class)
            .insertAll(Flux.range(0, 100).map(i -> new Note((long) i, i))));
    ConnectionPool pool = pool(4);
    Store<Note, Long> notes = builder().pipelineReads(1).of(pool).store(Note.class, Long.class);
    Function<Integer, Mono<Integer>> read =
        i ->
            notes
                .where(
                    Condition.sql("id = :id and 1 / (size - 7) is not null", Map.of("id", i % 100)))
                .one()
                .map(Note::size);

    List<Boolean> right =
        await(
            Flux.range(0, 3000)
                .flatMap(
                    i ->
                        i % 5 == 0
                            ? read.apply(i).take(Duration.ofNanos(100_000)).thenReturn(true)
                            : read.apply(i)
                                .map(size -> size == i % 100)
                                .onErrorReturn(InvalidInputException.class, i % 100 == 7),
                    64));

    assertThat(right).hasSize(3000).containsOnly(true);
    assertThat(pool.getMetrics().orElseThrow().allocatedSize())
        .as("connections used by 64 callers")
        .isLessThan(4);
  }

  @Test
  void pipelinedReadsGoOnAfterTheirConnectionIsLost() {
    await(create(Note.class, Long.class).insert(new Note(1L, 1)));
    Store<Note, Long> notes =
        Database.builder().pipelineReads(2).of(pool(2)).store(Note.class, Long.class);
    Mono<Note> fatal =
        notes.where(Condition.sql("pg_terminate_backend(pg_backend_pid())", Map.of())).one();

    List<Boolean> served =
        await(
            Flux.range(0, 2000)
                .flatMapSequential(
                    i ->
                        (i == 500 ? fatal : notes.find(1L))
                            .hasElement()
                            .onErrorReturn(SluiceException.class, false),
                    32));

    assertThat(served).hasSize(2000).contains(false);
    assertThat(served.subList(1000, 2000)).containsOnly(true);
  }
}
