package dev.sluice.h2;

import static dev.sluice.query.Field.field;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.ChildJvm;
import dev.sluice.conformance.Fixture;
import dev.sluice.conformance.KilledLoad;
import dev.sluice.conformance.LargeValue;
import dev.sluice.conformance.ManyTrees;
import dev.sluice.connection.StatementListener;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Computed;
import dev.sluice.query.Condition;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.IsolationLevel;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The guards against what is peculiar to H2 and its driver. */
@NullUnmarked
public class H2DialectTest extends Fixture {
  record Note(Long id, String body) {}

  H2DialectTest() {
    super(new H2Backend());
  }

  /** An SQL function that tells which thread runs the statement. */
  public static String thread() {
    return Thread.currentThread().getName();
  }

  record Traced(Long id, @Computed String thread) {}

  @Test
  void statementsRunOnH2sOwnThreadsEvenOverTheCallersPlainPool() {
    execute(
        "create alias thread for 'dev.sluice.h2.H2DialectTest.thread'",
        "create table traced (id bigint primary key, thread varchar default thread())");
    ConnectionPool plain =
        new ConnectionPool(
            ConnectionPoolConfiguration.builder(ConnectionFactories.get(url))
                .initialSize(0)
                .build());
    for (Database database : List.of(db, Database.of(plain))) {
      Store<Traced, Long> store = database.store(Traced.class, Long.class);
      await(store.where(Condition.everyRow()).delete());
      await(store.insert(new Traced(1L, null)));
      await(
          store.insertAll(
              Flux.just(new Traced(2L, null), new Traced(3L, null))
                  .publishOn(Schedulers.parallel())));
      await(
          database.inTransaction(
              Mono.delay(Duration.ofMillis(1)).then(store.upsert(new Traced(4L, null)))));
      Flux<String> threads =
          store
              .query()
              .all()
              .map(Traced::thread)
              .concatWith(database.sql("select thread()").as(String.class).all());
      assertThat(await(threads)).hasSize(5).allMatch(name -> name.startsWith("sluice-h2-"));
    }
    await(plain.disposeLater());
  }

  private static final Set<String> OPENERS = ConcurrentHashMap.newKeySet();

  /** An SQL function that notes which thread opens a connection. */
  public static void opening() {
    OPENERS.add(thread());
  }

  @Test
  void connectionsOfItsOwnPoolAreOpenedOnH2sOwnThreads() {
    String init =
        "create alias if not exists opening for 'dev.sluice.h2.H2DialectTest.opening'\\;call opening()";
    try (Database database =
        Database.connect(
            backend.freshUrl() + "?options=" + URLEncoder.encode("INIT=" + init, UTF_8))) {
      await(
          Flux.range(0, 3).flatMap(i -> database.inTransaction(Mono.delay(Duration.ofMillis(20)))));
    }
    assertThat(OPENERS).isNotEmpty().allMatch(name -> name.startsWith("sluice-h2-"));
  }

  @Test
  void aFailureToOpenShowsNoPassword() {
    try (Database wrong = Database.connect("r2dbc:h2:file://sa:hunter2@/relative")) {
      Throwable error = catchThrowable(() -> await(wrong.sql("select 1").execute()));
      assertThat(error).hasMessageContaining("relative path");
      assertThat(Stream.iterate(error, Objects::nonNull, Throwable::getCause))
          .noneMatch(cause -> cause.toString().contains("hunter2"));
    }
  }

  @Test
  void aDatabaseInMemoryLivesUntilItIsClosed() {
    String own = backend.freshUrl() + "?maxLifeTime=PT0.001S";
    try (Database database = Database.connect(own)) {
      Store<Note, Long> notes = database.store(Note.class, Long.class);
      await(database.schema().create(Note.class).then(notes.insert(new Note(null, "a"))));
      assertThat(await(Mono.delay(Duration.ofMillis(20)).then(notes.query().count()).repeat(2)))
          .containsExactly(1L, 1L, 1L);
    }
    try (Database again = Database.connect(own)) {
      assertThat(failure(SluiceException.class, again.store(Note.class, Long.class).find(1L)))
          .contains("not found");
    }
  }

  /** Commits twenty rows, and waits to be killed. */
  public static final class Committer {
    private Committer() {}

    public static void main(String[] args) throws InterruptedException {
      Database database = Database.connect(args[0]);
      database
          .schema()
          .create(Note.class)
          .thenMany(
              Flux.range(0, 20)
                  .concatMap(
                      i -> database.store(Note.class, Long.class).insert(new Note(null, "n"))))
          .blockLast();
      System.out.println("committed");
      Thread.sleep(60_000);
    }
  }

  @Test
  void aFileKeepsEveryCommitThroughAKill(@TempDir Path folder) throws IOException {
    try (ChildJvm jvm = new ChildJvm(Committer.class, fileUrl(folder))) {
      jvm.awaitLine("committed");
    }
    try (Database database = Database.connect(fileUrl(folder))) {
      assertThat(await(database.store(Note.class, Long.class).query().count())).isEqualTo(20);
    }
  }

  @Test
  @Tag("long")
  void aKilledLoadResumesWithNoRowLostOrDoubled(@TempDir Path folder) throws IOException {
    KilledLoad.assertResumesExactly(fileUrl(folder));
  }

  @Test
  @Tag("long")
  void manyTreesPassThroughASmallJvm(@TempDir Path folder) throws IOException {
    ManyTrees.assertPassThroughASmallJvm(fileUrl(folder));
  }

  @Test
  void cancellingWritesDoesNotCloseAFile(@TempDir Path folder) {
    try (Database database = Database.connect(fileUrl(folder))) {
      Store<Note, Long> notes = database.store(Note.class, Long.class);
      await(database.schema().create(Note.class));
      Note large = new Note(null, "x".repeat(200_000));
      for (int millis = 1; millis < 30; millis++) {
        await(notes.insert(large).repeat().then().take(Duration.ofMillis(millis)));
      }
      assertThat(await(notes.insert(new Note(-1L, "last")).then(notes.find(-1L))))
          .isEqualTo(new Note(-1L, "last"));
    }
  }

  @Test
  void anIsolationLevelLeavesTheDatabasesLockModeAlone() {
    Mono<Integer> mode = db.sql("select lock_mode()").as(Integer.class).one();
    int before = await(mode);
    assertThat(
            await(
                db.inTransaction(
                    TransactionOptions.defaults().isolation(IsolationLevel.READ_UNCOMMITTED),
                    mode)))
        .isEqualTo(before);
  }

  @Test
  void keysAndListsUseTheIndex() {
    Store<Note, Long> notes = create(Note.class, Long.class);
    await(
        notes
            .findByKeys(Flux.just(1L, 2L))
            .thenMany(notes.where(field(Note::id).in(List.of(1L))).all())
            .then(notes.deleteByKeys(Flux.just(1L, 2L))));
    for (StatementListener.Event statement : List.copyOf(statements)) {
      String plan =
          await(
              db.sql("explain " + statement.sql().replace("$1", "ARRAY[1, 2]"))
                  .as(String.class)
                  .one());
      assertThat(plan).contains("PRIMARY_KEY").doesNotContain("tableScan");
    }
  }

  @Test
  void aQueryShowsItsSqlWithoutADatabase() {
    try (Database absent = Database.connect("r2dbc:h2:file:///./absent?options=IFEXISTS=TRUE")) {
      assertThat(
              absent
                  .store(Note.class, Long.class)
                  .where(field(Note::id).gt(7L))
                  .orderBy(field(Note::body).desc())
                  .limit(3)
                  .sql())
          .isEqualTo(
              "SELECT t.`id`, t.`body` FROM `note` t WHERE t.`id` > $1 ORDER BY t.`body` DESC NULLS FIRST FETCH FIRST 3 ROWS ONLY");
    }
  }

  @Test
  @Tag("long")
  void aLargeValuePassesThroughASmallJvm(@TempDir Path folder) throws IOException {
    LargeValue.assertPassesThroughASmallJvm(fileUrl(folder));
  }

  private static String fileUrl(Path folder) {
    return "r2dbc:h2:file:///" + folder.resolve("db");
  }
}
