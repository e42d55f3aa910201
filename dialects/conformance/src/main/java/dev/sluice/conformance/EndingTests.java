package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.CallKinds.Scan;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.ConflictException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TimedOutException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Converter;
import dev.sluice.read.Part;
import dev.sluice.read.Query;
import dev.sluice.write.LoadOptions;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.spi.Connection;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** Every call ends, whatever its caller does, and leaves its connection fit for the next. */
abstract class EndingTests extends Fixture {
  private static final TransactionOptions SAVEPOINT =
      TransactionOptions.defaults().nesting(TransactionOptions.Nesting.SAVEPOINT);

  EndingTests(Backend backend) {
    super(backend);
  }

  @Test
  @Tag("long")
  void generatedCallsEndAndTheDatabaseAgreesWithTheirOutcome() {
    ConnectionPool single = pool(1);
    new GeneratedCalls(() -> Database.builder().mergeLookups(true), single)
        .run(
            400,
            Map.of(
                "no transaction", (db, work) -> work.apply(db),
                "a transaction", (db, work) -> db.streamInTransaction(work.apply(db)),
                "a savepoint",
                    (db, work) ->
                        db.streamInTransaction(db.streamInTransaction(SAVEPOINT, work.apply(db))),
                "a caller's connection, with no transaction",
                    (db, work) -> onOwnConnection(single, db, false, work),
                "a caller's transaction", (db, work) -> onOwnConnection(single, db, true, work)));
  }

  @Test
  void generatedCallsEndOnSluicesOwnPool() {
    new GeneratedCalls(Database::builder, settings -> connect(settings, "maxSize=1"))
        .run(
            150,
            Map.of(
                "no transaction", (db, work) -> work.apply(db),
                "a transaction", (db, work) -> db.streamInTransaction(work.apply(db))));
  }

  @Test
  void waitsThatTimeOutCostSluicesOwnPoolNoConnection() {
    Database own = connect(Database.builder().acquireLimit(Duration.ofNanos(300_000)), "maxSize=2");
    Mono<Long> query = own.sql("select 1").execute();
    AtomicInteger timeouts = new AtomicInteger();
    TransactionOptions independent =
        TransactionOptions.defaults().nesting(TransactionOptions.Nesting.INDEPENDENT);

    await(
        Flux.range(0, 10_000)
            .flatMap(
                i ->
                    query
                        .subscribeOn(Schedulers.parallel())
                        .doOnError(error -> timeouts.incrementAndGet())
                        .onErrorComplete(TimedOutException.class),
                24)
            .then());

    assertThat(timeouts).hasPositiveValue();
    eventually(
        "both can be held at once",
        () ->
            await(
                own.inTransaction(own.inTransaction(independent, query))
                    .hasElement()
                    .onErrorReturn(false)));
  }

  @Test
  void aSlowReaderThatLeavesAtAnyMomentSparesTheNextCaller() {
    await(create(Item.class, Long.class).insertAll(Item.upTo(10_000)));
    Store<Item, Long> items = Database.of(pool(1)).store(Item.class, Long.class);
    Random random = new Random(1);

    for (int i = 0; i < 60; i++) {
      await(
          items
              .query()
              .all()
              .concatMap(item -> Mono.never())
              .take(Duration.ofNanos(random.nextInt(20_000_000 >> (i % 4)))));
      assertThat(await(items.query().count())).isEqualTo(10_000);
    }
  }

  @Test
  @Tag("long")
  void waitsThatEndJustAsAConnectionComesFreeLoseNone() {
    ConnectionPool pool = pool(4);
    Mono<?> query =
        Database.builder()
            .acquireLimit(Duration.ofNanos(300_000))
            .of(pool)
            .sql("select 1")
            .execute();
    AtomicInteger timeouts = new AtomicInteger();

    await(
        Flux.range(0, 30_000)
            .flatMap(
                i ->
                    query
                        .subscribeOn(Schedulers.parallel())
                        .doOnError(error -> timeouts.incrementAndGet())
                        .onErrorComplete(TimedOutException.class),
                24)
            .then());

    assertThat(timeouts).hasPositiveValue();
    eventually("all are back", () -> pool.getMetrics().orElseThrow().acquiredSize() == 0);
  }

  @Test
  void callersWhoGiveUpDoNotPileUpInAnExhaustedPool() {
    ConnectionPool single = pool(1);
    Connection held = await(single.create());
    Database impatient = builder().acquireLimit(Duration.ofMillis(1)).of(single);

    for (int i = 0; i < 30; i++) {
      failure(TimedOutException.class, impatient.sql("select 1").execute());
    }

    assertThat(single.getMetrics().orElseThrow().pendingAcquireSize()).isLessThan(10);
    await(Mono.fromDirect(held.close()));
  }

  @Test
  void aScriptThatFailsInItsOwnTransactionSparesTheNextCaller() {
    Database one = Database.of(pool(1));
    for (int i = 0; i < 20; i++) {
      failure(InvalidInputException.class, one.sql("begin; select 1/0; commit").execute());
      assertThat(await(one.sql("select 1").as(Integer.class).one())).isOne();
    }
  }

  @Test
  void aScriptThatLeavesItsTransactionOpenIsStoredOrFails() {
    Store<Item, Long> items = create(Item.class, Long.class);

    boolean completed =
        await(
            db.sql("begin; insert into item (id) values (1)")
                .execute()
                .hasElement()
                .onErrorReturn(false));

    assertThat(await(items.query().exists())).isEqualTo(completed);
  }

  @Test
  void aStalledDownloadEndsAtTheLimitAndFreesItsConnection() {
    await(create(Scan.class, Long.class).insert(new Scan(1L, Binary.of(new byte[6 << 20]))));
    Database one = builder().stallLimit(Duration.ofMillis(100)).of(pool(1));
    Flux<ByteBuffer> download =
        one.store(Scan.class, Long.class).find(1L).flatMapMany(scan -> scan.content().read());

    assertThat(failure(TimedOutException.class, download.concatMap(slice -> Mono.never())))
        .contains("100 ms", "stallLimit");
    assertThat(await(one.isInTransaction())).isFalse();
  }

  @Test
  void aReaderThatKeepsAskingOrHoldsNoConnectionIsNotStalled() {
    await(create(Item.class, Long.class).insertAll(Item.upTo(12_000)));
    Query<Item, Long> items =
        builder()
            .stallLimit(Duration.ofMillis(700))
            .of(pool(1))
            .store(Item.class, Long.class)
            .query();
    Function<Integer, Mono<Long>> pause = millis -> Mono.delay(Duration.ofMillis(millis));

    Mono<Long> steady =
        items.all().concatMap(item -> item.id() <= 100 ? pause.apply(12) : Mono.just(0L)).count();
    Mono<Long> free =
        items
            .limit(100)
            .all()
            .concatMap(item -> item.id() == 1 ? pause.apply(1200) : Mono.just(0L))
            .count();

    assertThat(await(Flux.mergeSequential(free, steady))).containsExactly(100L, 12_000L);
  }

  @Test
  void aDeadlockThatIsHandledUnderASavepointIsStillAConflictOrCommits() {
    Store<Item, Long> items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(2)));
    Sinks.Empty<Void> bothHoldOne = Sinks.empty();
    AtomicInteger holders = new AtomicInteger();
    AtomicInteger handled = new AtomicInteger();
    Function<Integer, Mono<Boolean>> crosswise =
        first ->
            db.inTransaction(
                    items
                        .updateAll(Mono.just(Item.of(first)))
                        .delayUntil(
                            held ->
                                holders.incrementAndGet() == 1
                                    ? bothHoldOne.asMono()
                                    : Mono.fromRunnable(bothHoldOne::tryEmitEmpty))
                        .then(
                            db.inTransaction(
                                    SAVEPOINT, items.updateAll(Mono.just(Item.of(3 - first))))
                                .doOnError(error -> handled.incrementAndGet())
                                .onErrorComplete(ConflictException.class))
                        .then(items.insert(Item.of(10 + first))))
                .thenReturn(true)
                .onErrorReturn(ConflictException.class, false);

    long committed = await(Flux.just(1, 2).flatMap(crosswise).filter(won -> won).count());

    assertThat(handled).hasPositiveValue();
    assertThat(await(items.query().count())).isEqualTo(2 + committed);
  }

  @Test
  void aTransactionDoesNotCommitAroundABatchThatHasNotEnded() {
    create(Item.class, Long.class);
    Database small = builder().chunkRows(10).of(pool(1));
    Sinks.Empty<Void> begun = Sinks.empty();
    Flux<Item> endless =
        Item.upTo(100)
            .concatWith(Mono.<Item>never().doOnSubscribe(waiting -> begun.tryEmitEmpty()));
    Disposable.Swap batch = Disposables.swap();

    failure(
        SluiceException.class,
        small.inTransaction(
            Mono.deferContextual(
                context -> {
                  batch.update(
                      small
                          .store(Item.class, Long.class)
                          .insertAll(endless)
                          .contextWrite(context)
                          .subscribe());
                  return begun.asMono();
                })));

    batch.dispose();
    assertThat(await(db.store(Item.class, Long.class).query().count())).isZero();
  }

  @Test
  void anErrorFromAnyCallbackEndsTheCall() {
    await(create(Item.class, Long.class).insertAll(Item.upTo(3)));
    Supplier<Object> fatal = Failure.FATAL_ERROR::raise;
    Converter<String, String> converter =
        Converter.of(
            String.class, String.class, text -> (String) fatal.get(), text -> (String) fatal.get());
    Store<Item, Long> converted =
        builder().converter(converter).of(pool(1)).store(Item.class, Long.class);
    Store<Item, Long> items = db.store(Item.class, Long.class);
    Part<Item> part = Part.of(Item.class).afterBuild(item -> Failure.FATAL_ERROR.raise());

    for (Publisher<?> call :
        List.of(
            converted.query().all(),
            converted.insertAll(Item.upTo(9).skip(3)),
            Flux.just(1L, 2L, 3L).flatMap(converted::find),
            db.sql("select * from item").asParts(part).all(),
            db.sql("select * from item").fold(part),
            db.sql("select * from item").foldUnordered(part),
            db.unitOfWork().getOrCreate(Item.class, 7L, () -> (Item) fatal.get()),
            db.inTransaction(items.insert(Item.of(8)).then(Mono.fromSupplier(fatal))),
            db.inTransaction(items.insert(Item.of(8)).flatMap(item -> Mono.just(fatal.get()))))) {
      assertThat(failure(SluiceException.class, call)).contains("NoClassDefFoundError");
    }
    failure(
        LoadFailedException.class,
        items.load(
            Item.upTo(1), LoadOptions.<Item>insert().rejectUpTo(1, row -> Mono.just(fatal.get()))));
    failure(
        LoadFailedException.class,
        items.loadFrom(done -> Mono.just((Item) fatal.get()), LoadOptions.insert()));
    assertThat(
            await(
                Database.builder()
                    .listener(event -> Failure.FATAL_ERROR.raise())
                    .of(pool(1))
                    .store(Item.class, Long.class)
                    .query()
                    .count()))
        .isEqualTo(3);
  }

  /** As the manual advises, it waits for Sluice's last statement before it uses the connection. */
  private static Flux<Object> onOwnConnection(
      ConnectionPool pool,
      Database db,
      boolean transaction,
      Function<Database, Flux<Object>> work) {
    return Flux.usingWhen(
        Mono.fromSupplier(() -> open(pool, transaction).cache()),
        opened -> opened.flatMapMany(own -> work.apply(db.on(own))),
        opened ->
            opened.flatMap(
                own -> finish(db, own, transaction ? own::commitTransaction : Mono::empty)),
        (opened, error) -> opened.flatMap(own -> finish(db, own, own::rollbackTransaction)),
        opened -> opened.flatMap(own -> finish(db, own, own::rollbackTransaction)));
  }

  private static Mono<Connection> open(ConnectionPool pool, boolean transaction) {
    return pool.create()
        .publishOn(Schedulers.boundedElastic())
        .delayUntil(own -> transaction ? own.beginTransaction() : Mono.empty());
  }

  private static Mono<Void> finish(Database db, Connection own, Supplier<Publisher<Void>> end) {
    Mono<Void> close = Mono.defer(() -> Mono.fromDirect(own.close()));
    return db.on(own)
        .isInTransaction()
        .flatMap(open -> Mono.fromDirect(end.get()))
        .onErrorResume(error -> close.then(Mono.error(error)))
        .then(close);
  }
}
