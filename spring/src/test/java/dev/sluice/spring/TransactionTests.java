package dev.sluice.spring;

import static dev.sluice.query.Condition.everyRow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.connection.StatementListener;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.connection.TransactionOptions.Nesting;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.SluiceException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.HasMany;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.PoolMetrics;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.data.r2dbc.core.R2dbcEntityTemplate;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** Sluice within Spring's transactions, on one database. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@NullUnmarked
abstract class TransactionTests {
  record Note(Long id, String text) {}

  record Folder(Long id, @HasMany List<Sheet> sheets) {}

  record Sheet(Long id, Long folderId, Binary scan) {}

  static class Work {
    @Autowired Database db;

    Database db() {
      return db;
    }

    @Transactional
    <R> Mono<R> required(Mono<R> work) {
      return work;
    }

    @Transactional(propagation = Propagation.REQUIRES_NEW)
    <R> Mono<R> separate(Mono<R> work) {
      return work;
    }

    @Transactional(propagation = Propagation.NESTED)
    <R> Mono<R> nested(Mono<R> work) {
      return work;
    }
  }

  @EnableAutoConfiguration
  @Import({Work.class, Archive.class})
  static class Application {
    @Bean
    StatementListener recorder() {
      return event -> statements.add(event.sql());
    }
  }

  static final Queue<String> statements = new ConcurrentLinkedQueue<>();

  @Autowired Database db;
  @Autowired Store<Note, Long> notes;
  @Autowired Store<Folder, Long> folders;
  @Autowired Store<Sheet, Long> sheets;
  @Autowired Work work;
  @Autowired TransactionalOperator operator;
  @Autowired DatabaseClient client;
  @Autowired R2dbcEntityTemplate springData;
  @Autowired ConnectionPool pool;

  private String url;
  private ConfigurableApplicationContext context;

  abstract String url() throws IOException;

  @BeforeAll
  void startApplication() throws IOException {
    url = url();
    context = start();
    context.getAutowireCapableBeanFactory().autowireBean(this);
    db.schema().create(Note.class, Folder.class, Sheet.class).block();
  }

  @AfterAll
  void stopApplication() {
    context.close();
  }

  @BeforeEach
  void empty() {
    Flux.just(sheets, folders, notes).concatMap(all -> all.where(everyRow()).delete()).blockLast();
    statements.clear();
  }

  @Test
  void aUnitOfWorkWhoseSaveWasRolledBackRefusesToGoOn() {
    UnitOfWork unit = db.unitOfWork();
    unit.add(new Note(1L, "a"));
    rollBack(unit.saveAll());
    assertThatThrownBy(unit.saveAll()::block).hasMessageContaining("rolled back");
    assertNothingIsStored();
  }

  @Test
  void everyWriteRollsBackBesideSpringsOwn() {
    rollBack(everyWrite());

    assertNothingIsStored();
  }

  @Test
  void everyWriteCommitsBesideSpringsOwn() {
    operator.transactional(everyWrite()).block();

    assertThat(notes.query().count().block()).isEqualTo(6_003);
    assertThat(sheets.query().one().block().scan().length()).isEqualTo(3 << 20);
  }

  @Test
  void aFailedReplacementKeepsWhatWasThere() {
    Mono<Long> twice = context.getBean(Archive.class).replaceAll(notes(2).repeat(1));

    assertThatThrownBy(insert(1).then(twice)::block).isInstanceOf(DuplicateKeyException.class);
    assertThat(keys()).containsExactly(1L);
  }

  @Test
  void aQueryForEachStreamedRowWorks() {
    Mono<Long> found = notes.query().all().concatMap(note -> notes.find(note.id())).count();

    assertThat(work.required(notes.insertAll(notes(1_100)).then(found)).block()).isEqualTo(1_100);
  }

  @Test
  void thousandsOfConcurrentStatementsTakeTurns() {
    rollBack(
        notes(2_000)
            .flatMap(note -> notes.insert(note).subscribeOn(Schedulers.parallel()), 2_000)
            .then(notes.query().count())
            .doOnNext(count -> assertThat(count).isEqualTo(2_000)));

    assertNothingIsStored();
  }

  @Test
  void lookupsAreNotMergedAndSeeTheTransaction() {
    Mono<Long> found = notes(50).flatMap(note -> notes.find(note.id())).count();

    assertThat(work.required(notes.insertAll(notes(50)).then(found)).block()).isEqualTo(50);
    assertThat(statements).filteredOn(sql -> sql.startsWith("SELECT")).hasSize(50);
  }

  @Test
  void aFailedBatchForbidsTheCommitEvenIfItsErrorIsHandled() {
    Flux<Note> failing = notes(12_000).concatWith(Mono.error(new IOException()));

    assertThatThrownBy(() -> work.required(notes.insertAll(failing).onErrorComplete()).block())
        .isInstanceOf(SluiceException.class)
        .hasMessageContaining("can only roll back");
    assertNothingIsStored();
  }

  @Test
  void aCancelledBatchForbidsTheCommitUnderAnyManager() {
    TransactionalOperator plain = TransactionalOperator.create(new R2dbcTransactionManager(pool));

    assertThatThrownBy(
            () -> plain.transactional(notes.insertAllReturning(notes(12_000)).next()).block())
        .hasMessageContaining("cancelled");
    assertNothingIsStored();
  }

  @Test
  void aTransactionCancelledJustAfterItHasBegunIsRolledBack() {
    R2dbcTransactionManager manager = context.getBean(R2dbcTransactionManager.class);
    Sinks.Empty<Void> begun = Sinks.empty();
    List<TransactionExecutionListener> usual =
        List.copyOf(manager.getTransactionExecutionListeners());
    manager.addListener(
        new TransactionExecutionListener() {
          @Override
          public void afterBegin(TransactionExecution transaction, Throwable failure) {
            begun.tryEmitEmpty();
          }
        });
    try {
      work.required(Mono.never()).takeUntilOther(begun.asMono()).block();
    } finally {
      manager.setTransactionExecutionListeners(new ArrayList<>(usual));
    }
    assertNothingIsStored();
  }

  /** Spring's own manager loses the connection of about one in five thousand. */
  @Test
  @Tag("long")
  void manyTransactionsCancelledAroundTheirBeginLoseNoConnection() {
    Flux.range(0, 30_000)
        .flatMap(
            n ->
                work.required(Mono.never())
                    .timeout(Duration.ofNanos(n % 200 * 3_000L), Mono.empty()),
            3)
        .blockLast();
    assertNothingIsStored();
  }

  @Test
  void transactionsCancelledAtAnyMomentStoreNothingAndLeaveThePoolClean() {
    Flux.range(0, 200)
        .flatMap(
            n ->
                work.required(notes.insert(new Note((long) n, "a")).then(Mono.never()))
                    .timeout(Duration.ofNanos(n * 25_000L), Mono.empty()),
            4)
        .blockLast();

    assertNothingIsStored();
    assertThat(Flux.range(0, 50).flatMap(n -> db.isInTransaction()).collectList().block())
        .containsOnly(false);
  }

  @Test
  void sluicesOwnTransactionJoins() {
    rollBack(db.inTransaction(insert(1)));

    assertNothingIsStored();
  }

  @Test
  void separateTransactionsOutliveTheRollback() {
    TransactionOptions independent = TransactionOptions.defaults().nesting(Nesting.INDEPENDENT);

    rollBack(
        insert(1)
            .then(db.inTransaction(work.separate(insert(2))))
            .then(db.inTransaction(independent, insert(3)))
            .then(insert(4)));

    assertThat(keys()).containsExactly(2L, 3L);
  }

  @Test
  void aFailureUnderASavepointUndoesOnlyItsOwnWork() {
    TransactionOptions savepoint = TransactionOptions.defaults().nesting(Nesting.SAVEPOINT);
    Mono<Note> failing = insert(2).then(insert(1));

    work.required(
            insert(1)
                .then(work.nested(failing).onErrorComplete(DuplicateKeyException.class))
                .then(
                    db.inTransaction(savepoint, failing)
                        .onErrorComplete(DuplicateKeyException.class))
                .then(insert(3)))
        .block();

    assertThat(keys()).containsExactly(1L, 3L);
  }

  @Test
  void workAfterTheCommitRunsByItself() {
    TransactionSynchronization later =
        new TransactionSynchronization() {
          @Override
          public Mono<Void> afterCommit() {
            return insert(2).then();
          }

          @Override
          public Mono<Void> afterCompletion(int status) {
            return insert(3).then();
          }
        };

    work.required(
            TransactionSynchronizationManager.forCurrentTransaction()
                .doOnNext(current -> current.registerSynchronization(later))
                .then(insert(1)))
        .block();

    assertThat(keys()).containsExactly(1L, 2L, 3L);
  }

  ConfigurableApplicationContext start(String... properties) {
    return new SpringApplicationBuilder(Application.class)
        .web(WebApplicationType.NONE)
        .properties("spring.r2dbc.url=" + url, "spring.main.banner-mode=off")
        .properties(properties)
        .run();
  }

  void rollBack(Mono<?> writes) {
    RuntimeException regret = new IllegalStateException("regret");
    assertThatThrownBy(() -> work.required(writes.then(Mono.error(regret))).block())
        .isSameAs(regret);
  }

  void assertNothingIsStored() {
    PoolMetrics metrics = pool.getMetrics().orElseThrow();
    Flux.interval(Duration.ofMillis(10))
        .filter(tick -> metrics.acquiredSize() == 0)
        .blockFirst(Duration.ofSeconds(40));
    assertThat(Flux.just(notes, folders, sheets).concatMap(all -> all.query().count()).toIterable())
        .containsOnly(0L);
  }

  static Flux<Note> notes(int count) {
    return Flux.range(100, count).map(n -> new Note((long) n, "note " + n));
  }

  private Mono<Long> everyWrite() {
    Sheet large = new Sheet(null, null, Binary.of(new byte[3 << 20]));
    return insert(1)
        .then(client.sql("insert into note values (2, 'client')").then())
        .then(notes.insertAll(notes(6_000)))
        .then(springData.insert(new Note(3L, "data")))
        .then(folders.insertTree(new Folder(null, List.of(large))))
        .then(client.sql("select count(*) from note").mapValue(Long.class).one())
        .doOnNext(count -> assertThat(count).isEqualTo(6_003));
  }

  private Mono<Note> insert(long id) {
    return notes.insert(new Note(id, "a"));
  }

  private List<Long> keys() {
    return notes.query().keys().sort().collectList().block();
  }

  // snippet: spring-service
  @Service
  static class Archive {
    private final Store<Note, Long> notes;

    Archive(Store<Note, Long> notes) {
      this.notes = notes;
    }

    @Transactional
    Mono<Long> replaceAll(Flux<Note> fresh) {
      return notes.where(everyRow()).delete().then(notes.insertAll(fresh));
    }
  }
  // end snippet
}
