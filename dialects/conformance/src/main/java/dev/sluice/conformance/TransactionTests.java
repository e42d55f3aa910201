package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.connection.TransactionOptions.Nesting;
import dev.sluice.error.ConflictException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TimedOutException;
import io.r2dbc.spi.IsolationLevel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.util.context.ContextView;

abstract class TransactionTests extends Fixture {
  private static final TransactionOptions PLAIN = TransactionOptions.defaults();
  private static final TransactionOptions SAVEPOINT = PLAIN.nesting(Nesting.SAVEPOINT);
  private static final TransactionOptions INDEPENDENT = PLAIN.nesting(Nesting.INDEPENDENT);

  private Store<Item, Long> items;

  TransactionTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void table() {
    items = create(Item.class, Long.class);
  }

  @Test
  void workCommitsWholeOrNotAtAll() {
    await(db.inTransaction(insert(1).then(items.insertAll(Flux.just(Item.of(2))))));
    assertThat(
            failure(
                IllegalStateException.class,
                db.inTransaction(
                    insert(3).then(items.insertAll(Flux.just(Item.of(4)))).then(boom()))))
        .isEqualTo("boom");
    assertThat(keys()).containsExactly(1L, 2L);
  }

  @Test
  void cancellingBetweenTwoWritesLeavesNeither() {
    AtomicBoolean waiting = new AtomicBoolean();
    Disposable running =
        db.inTransaction(
                insert(1).doOnNext(parent -> waiting.set(true)).then(Mono.never()).then(insert(2)))
            .subscribe();
    eventually("the parent is written", waiting::get);
    running.dispose();
    assertThat(await(insert(1).thenMany(items.query().keys()))).containsExactly(1L);
  }

  @Test
  void whenAWriteEmitsAnotherConnectionAlreadySeesIt() {
    Store<Item, Long> other = builder().of(pool(1)).store(Item.class, Long.class);
    for (long id = 0; id < 90; id += 3) {
      Function<Item, Mono<Item>> seen = item -> other.find(item.id());
      assertThat(await(insert(id).flatMap(seen))).isNotNull();
      assertThat(await(db.inTransaction(insert(id + 1)).flatMap(seen))).isNotNull();
      assertThat(await(items.insertAll(Flux.just(Item.of(id + 2))).then(other.query().count())))
          .isEqualTo(id + 3);
    }
  }

  @Test
  void aHandledInnerFailureStillDoomsTheWhole() {
    for (Mono<?> inner :
        List.of(
            db.inTransaction(insert(2).then(boom())),
            insert(1),
            items.insertAll(Item.upTo(3).skip(1).concatWith(boom())))) {
      assertThat(
              failure(
                  SluiceException.class, db.inTransaction(insert(1).then(inner.onErrorComplete()))))
          .contains("already failed", "savepoint");
      assertThat(keys()).isEmpty();
    }
  }

  @Test
  void aHandledMissingRowDoesNotDoomIt() {
    await(
        db.inTransaction(
            items.update(Item.of(1)).onErrorResume(NotFoundException.class, e -> insert(1))));
    assertThat(keys()).containsExactly(1L);
  }

  @Test
  void aSavepointUndoesOnlyItsOwnWork() {
    await(
        db.inTransaction(
            insert(1)
                .then(
                    db.inTransaction(SAVEPOINT, insert(2).then(insert(1)))
                        .onErrorComplete(DuplicateKeyException.class))
                .then(insert(3))));
    assertThat(keys()).containsExactly(1L, 3L);
  }

  @Test
  void concurrentSavepointsDoNotUndoEachOther() {
    Function<Integer, Mono<?>> step =
        id ->
            id % 3 == 0
                ? insert(id)
                : db.inTransaction(
                        SAVEPOINT, insert(id).then(id % 3 == 1 ? insert(id) : Mono.empty()))
                    .onErrorComplete();
    await(db.inTransaction(Flux.range(0, 60).flatMap(step).then()));
    assertThat(keys())
        .isEqualTo(LongStream.range(0, 60).filter(id -> id % 3 != 1).boxed().toList());
  }

  @Test
  void aSavepointThatWaitsForAStatementOutsideItFailsInsteadOfHanging() {
    Database quick = builder().acquireLimit(Duration.ofMillis(600)).of(pool(1));
    eventually(
        "a connection is open",
        () -> await(quick.isInTransaction().hasElement().onErrorReturn(false)));
    Sinks.One<Long> outside = Sinks.one();
    Mono<?> knot =
        Mono.when(
            quick.inTransaction(SAVEPOINT, outside.asMono()),
            quick.store(Item.class, Long.class).query().count().doOnNext(outside::tryEmitValue));
    assertThat(failure(TimedOutException.class, quick.inTransaction(knot)))
        .contains("move that statement inside");
  }

  @Test
  void anIndependentTransactionOutlivesTheOuterOne() {
    failure(
        IllegalStateException.class,
        db.inTransaction(insert(1).then(db.inTransaction(INDEPENDENT, insert(2))).then(boom())));
    assertThat(keys()).containsExactly(2L);
  }

  @Test
  void codeCanRequireATransactionOrAskForOne() {
    Mono<Item> required = db.inTransaction(PLAIN.nesting(Nesting.REQUIRE), insert(1));
    assertThat(failure(SluiceException.class, required)).contains("requires a transaction");
    assertThat(await(db.isInTransaction())).isFalse();
    assertThat(await(db.inTransaction(required.then(db.isInTransaction())))).isTrue();
    assertThat(await(db.inTransaction(builder().of(pool(1)).isInTransaction())))
        .as("in another database")
        .isFalse();
  }

  @Test
  void aReadOnlyTransactionRefusesWrites() {
    assertThat(failure(SluiceException.class, db.inTransaction(PLAIN.readOnly(), insert(1))))
        .contains("read-only");
    failure(
        SluiceException.class,
        db.inTransaction(PLAIN.readOnly(), db.sql("insert into item (id) values (1)").execute()));
    failure(SluiceException.class, db.onReplica(insert(1)));
    assertThat(await(db.inTransaction(PLAIN.readOnly(), items.query().count()))).isZero();
  }

  @Test
  void isolationAppliesToItsTransactionAndNoLaterOne() {
    Database one = builder().of(pool(1));
    Mono<Long> count = one.store(Item.class, Long.class).query().count();
    Function<Long, Mono<Long>> growthSeen =
        id -> count.flatMap(before -> insert(id).then(count).map(after -> after - before));
    assertThat(
            await(
                one.inTransaction(
                    PLAIN.isolation(IsolationLevel.REPEATABLE_READ), growthSeen.apply(1L))))
        .isZero();
    assertThat(await(one.inTransaction(growthSeen.apply(2L)))).isOne();
    assertThat(
            failure(
                SluiceException.class,
                db.inTransaction(
                    db.inTransaction(PLAIN.isolation(IsolationLevel.SERIALIZABLE), insert(3)))))
        .contains("outermost");
  }

  @Test
  void conflictingTransactionsAreRetriedAndEachTakesEffectOnce() {
    await(insert(0));
    AtomicInteger attempts = new AtomicInteger();
    Sinks.Empty<Void> bothHaveRead = Sinks.empty();
    Mono<Item> increment =
        items
            .find(0L)
            .delayUntil(
                item ->
                    attempts.incrementAndGet() == 1
                        ? bothHaveRead.asMono()
                        : Mono.fromRunnable(bothHaveRead::tryEmitEmpty))
            .flatMap(item -> items.update(new Item(0L, null, item.amount() + 1)));
    Mono<Item> unit =
        db.inTransaction(
            PLAIN.isolation(IsolationLevel.SERIALIZABLE).retry(8, Duration.ofMillis(10)),
            increment);
    assertThat(await(Flux.merge(unit, unit).map(Item::amount))).containsExactlyInAnyOrder(1, 2);
    assertThat(attempts.get()).isGreaterThan(2);
  }

  @Test
  void aDeadlockIsAConflict() {
    await(items.insertAll(Item.upTo(2)));
    Sinks.Empty<Void> bothHoldOne = Sinks.empty();
    AtomicInteger holders = new AtomicInteger();
    Function<Integer, Mono<String>> crosswise =
        first ->
            db.inTransaction(
                    items
                        .update(Item.of(first))
                        .delayUntil(
                            held ->
                                holders.incrementAndGet() == 1
                                    ? bothHoldOne.asMono()
                                    : Mono.fromRunnable(bothHoldOne::tryEmitEmpty))
                        .then(items.update(Item.of(3 - first))))
                .thenReturn("won")
                .onErrorReturn(ConflictException.class, "lost");
    assertThat(await(Flux.just(1, 2).flatMap(crosswise))).contains("lost");
  }

  @Test
  void aTimeoutStopsTheStatementAndRollsBack() {
    assumeTrue(backend.stopsStatements());
    failure(
        TimedOutException.class,
        db.inTransaction(
            PLAIN.timeout(Duration.ofMillis(300)),
            insert(1).then(db.sql(backend.slowQuery()).execute())));
    assertThat(keys()).isEmpty();
  }

  @Test
  void aTimeoutEndsATransactionWhoseErrorReactorHasLost() {
    Executor ownThread = CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS);
    // The future keeps what is thrown, so nobody hears of it.
    Flux<Item> lost =
        Mono.<Integer>create(
                sink -> {
                  var unused = CompletableFuture.runAsync(() -> sink.success(1), ownThread);
                })
            .flatMapMany(
                start ->
                    Flux.<Item>generate(
                        sink -> {
                          throw new NoClassDefFoundError("Missing");
                        }));
    failure(
        TimedOutException.class,
        db.inTransaction(PLAIN.timeout(Duration.ofSeconds(1)), insert(1).thenMany(lost).then()));
    assertThat(keys()).isEmpty();
  }

  @Test
  void aStreamCommitsAtItsEndAndRollsBackIfCutShort() {
    assertThat(await(db.streamInTransaction(Flux.just(1, 2).concatMap(this::insert)))).hasSize(2);
    assertThat(await(db.streamInTransaction(Flux.just(3, 4).concatMap(this::insert)).take(2)))
        .hasSize(2);
    assertThat(await(insert(3).thenMany(items.query().keys())))
        .containsExactlyInAnyOrder(1L, 2L, 3L);
  }

  @Test
  void aReadThatIsCutShortDoesNotHarmItsTransaction() {
    await(items.insertAll(Item.upTo(3000)));
    await(
        db.inTransaction(
            items
                .query()
                .all()
                .take(5)
                .thenMany(items.query().all().next())
                .then(Mono.zip(insert(0), db.inTransaction(insert(-1))))));
    assertThat(await(items.query().count())).isEqualTo(3002);
  }

  @Test
  @Tag("long")
  void eachOfTwentyThousandStreamedRowsCanRunALookup() {
    await(items.insertAll(Item.upTo(20_000)));
    assertThat(
            await(
                db.inTransaction(
                    items.query().all().concatMap(item -> items.find(item.id())).count())))
        .isEqualTo(20_000);
  }

  @Test
  void twoThousandInsertsStartedAtOnceAllCommit() {
    await(db.inTransaction(Flux.range(0, 2000).flatMap(this::insert, 2000).then()));
    assertThat(await(items.query().count())).isEqualTo(2000);
  }

  @Test
  void workThatEscapesItsTransactionIsRefused() {
    ContextView escaped = await(db.inTransaction(Mono.deferContextual(Mono::just)));
    assertThat(failure(SluiceException.class, insert(1).contextWrite(escaped)))
        .contains("after its transaction had ended");
  }

  private Mono<Item> insert(long id) {
    return items.insert(Item.of(id));
  }

  private List<Long> keys() {
    return await(items.query().orderBy(field(Item::id).asc()).keys());
  }

  private static <T> Mono<T> boom() {
    return Mono.error(new IllegalStateException("boom"));
  }
}
