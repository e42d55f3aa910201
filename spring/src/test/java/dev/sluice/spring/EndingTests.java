package dev.sluice.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.GeneratedCalls;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TimedOutException;
import io.r2dbc.spi.ConnectionFactory;
import java.util.Map;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Calls end, and their outcome is true, within Spring's transactions too. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@NullUnmarked
abstract class EndingTests {
  record Note(Long id, String text) {}

  @EnableAutoConfiguration
  static class Application {}

  private ConfigurableApplicationContext context;
  private ConnectionFactory pool;
  private ReactiveTransactionManager manager;

  abstract String url();

  @BeforeAll
  void startApplication() {
    context =
        new SpringApplicationBuilder(Application.class)
            .web(WebApplicationType.NONE)
            .properties(
                "spring.r2dbc.url=" + url(),
                "spring.main.banner-mode=off",
                "spring.r2dbc.pool.initial-size=1",
                "spring.r2dbc.pool.max-size=1",
                "sluice.stall-limit=300ms")
            .run();
    pool = context.getBean(ConnectionFactory.class);
    manager = context.getBean(ReactiveTransactionManager.class);
    context.getBean(Database.class).schema().create(Note.class).block();
  }

  @AfterAll
  void stopApplication() {
    context.close();
  }

  @Test
  @Tag("long")
  void generatedCallsEndAndTheDatabaseAgreesWithTheirOutcome() {
    TransactionalOperator required = TransactionalOperator.create(manager);
    TransactionalOperator nested =
        TransactionalOperator.create(
            manager, new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_NESTED));
    TransactionOptions savepoint =
        TransactionOptions.defaults().nesting(TransactionOptions.Nesting.SAVEPOINT);

    new GeneratedCalls(() -> Database.builder().transactions(new SpringTransactions(pool)), pool)
        .run(
            250,
            Map.of(
                "no transaction", (db, work) -> work.apply(db),
                "Spring's transaction", (db, work) -> required.transactional(work.apply(db)),
                "Spring's savepoint",
                    (db, work) -> required.transactional(nested.transactional(work.apply(db))),
                "a savepoint in Spring's transaction",
                    (db, work) ->
                        required.transactional(db.streamInTransaction(savepoint, work.apply(db)))));
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true"})
  void aBatchThatFailsInTheApplicationsBeforeCommitIsNotHalfCommitted(
      boolean startersManager, boolean usedBefore) {
    Store<Note, Long> notes = notes();
    Flux<Note> failing =
        Flux.range(1, 12_000)
            .map(n -> new Note((long) n, "a"))
            .concatWithValues(new Note(1L, "again"));
    TransactionSynchronization late =
        new TransactionSynchronization() {
          @Override
          public Mono<Void> beforeCommit(boolean readOnly) {
            return notes.insertAll(failing).onErrorComplete().then();
          }
        };
    Mono<?> work =
        TransactionSynchronizationManager.forCurrentTransaction()
            .doOnNext(resources -> resources.registerSynchronization(late))
            .then(usedBefore ? notes.insert(new Note(0L, "a")) : Mono.empty());
    TransactionalOperator operator =
        TransactionalOperator.create(startersManager ? manager : new R2dbcTransactionManager(pool));

    assertThatThrownBy(operator.transactional(work)::block)
        .isInstanceOf(startersManager ? SluiceException.class : RuntimeException.class);
    assertThat(notes.query().count().block()).isZero();
  }

  @Test
  void theStallLimitIsAProperty() {
    Flux<Note> stalled =
        notes()
            .insertAllReturning(Flux.range(1, 500).map(n -> new Note((long) n, "a")))
            .concatMap(note -> Mono.never());

    assertThatThrownBy(stalled::blockLast)
        .isInstanceOf(TimedOutException.class)
        .hasMessageContaining("300 ms");
    assertThat(notes().query().count().block()).isZero();
  }

  private Store<Note, Long> notes() {
    return context.getBean(Database.class).store(Note.class, Long.class);
  }
}
