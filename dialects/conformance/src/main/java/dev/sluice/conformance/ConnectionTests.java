package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TimedOutException;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryMetadata;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

abstract class ConnectionTests extends Fixture {
  private ConnectionPool single;
  private Database one;
  private Store<Item, Long> items;

  ConnectionTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void onAPoolOfOne() {
    create(Item.class, Long.class);
    single = pool(1);
    one = builder().of(single);
    items = one.store(Item.class, Long.class);
  }

  @Test
  void aLimitMayBeForEver() {
    Duration forEver = ChronoUnit.FOREVER.getDuration();
    Database patient = builder().acquireLimit(forEver).stallLimit(forEver).of(single);
    TransactionOptions options = TransactionOptions.defaults().timeout(forEver).retry(1, forEver);
    Flux<Item> stored = patient.store(Item.class, Long.class).insertAllReturning(Item.upTo(3));

    assertThat(await(patient.streamInTransaction(options, stored))).hasSize(3);
    assertThat(await(items.query().count())).isEqualTo(3);
  }

  @Test
  void queuedQueriesThatAreCancelledCostNoConnection() {
    Connection held = await(single.create());
    IntStream.range(0, 50)
        .mapToObj(i -> items.insert(Item.of(i)).subscribe())
        .toList()
        .forEach(Disposable::dispose);
    await(Mono.fromDirect(held.close()));
    assertThat(await(items.query().count())).isZero();
  }

  @Test
  void cancellingAtAnyMomentNeverPassesOnAnOpenTransaction() {
    Random random = new Random(3);
    for (int i = 0; i < 150; i++) {
      Mono<?> pair =
          one.inTransaction(items.insert(Item.of(2L * i)).then(items.insert(Item.of(2L * i + 1))));
      await(pair.then().take(Duration.ofNanos(random.nextInt(3_000_000))));
      assertThat(await(one.isInTransaction())).isFalse();
      assertThat(await(items.query().count()) % 2).isZero();
    }
  }

  @Test
  void aResultOfOnePageFreesItsConnectionBeforeItIsEmitted() {
    await(items.insertAll(Item.upTo(1000)));
    assertThat(await(items.query().all().concatMap(item -> items.find(item.id())).count()))
        .isEqualTo(1000);
  }

  @Test
  void waitingForAConnectionHasALimitAndTheErrorNamesTheCause() {
    await(items.insertAll(Item.upTo(20_000)));
    Store<Item, Long> impatient =
        builder().acquireLimit(Duration.ofMillis(500)).of(single).store(Item.class, Long.class);
    assertThat(
            failure(
                TimedOutException.class,
                impatient.query().all().concatMap(item -> impatient.find(item.id()))))
        .contains("500 ms", "a query for each row of a stream");
    assertThat(await(items.query().count())).isEqualTo(20_000);
  }

  @Test
  void aCancelledStatementStopsOnTheServerAndSparesTheNextOne() {
    assumeTrue(backend.stopsStatements());
    for (int millis : List.of(1, 30, 200)) {
      await(one.sql(backend.slowQuery()).asMaps().all().then().take(Duration.ofMillis(millis)));
      assertThat(await(Flux.range(0, 50).concatMap(i -> items.query().count()))).hasSize(50);
    }
  }

  @Test
  void aCancelledWriteThatWaitsForALockIsNotStored() {
    assumeTrue(backend.stopsStatements());
    await(items.insert(Item.of(1)));
    Mono<Void> blocked = items.update(Item.of(1).named("late")).then().take(Duration.ofMillis(200));
    await(
        db.inTransaction(
            db.store(Item.class, Long.class)
                .update(Item.of(1))
                .then(blocked)
                .then(Mono.delay(Duration.ofSeconds(1)))));
    assertThat(await(items.find(1L))).isEqualTo(Item.of(1));
  }

  @Test
  void aTransactionBegunInOwnSqlDoesNotReachTheNextUser() {
    await(one.sql("begin").execute());
    assertThat(await(one.isInTransaction())).isFalse();
  }

  @Test
  void aCallersConnectionStaysOpenAndServesConcurrentAndNestedWork() {
    Connection connection = await(single.create());
    Store<Item, Long> lent = db.on(connection).store(Item.class, Long.class);
    await(
        Mono.when(
            lent.insertAll(Item.upTo(1500)),
            lent.insertAll(Flux.just(Item.of(0), Item.of(0))).onErrorComplete(),
            lent.insert(Item.of(-1))));
    assertThat(await(lent.query().all().flatMap(item -> lent.find(item.id())).count()))
        .isEqualTo(1501);
    assertThat(connection.isAutoCommit()).isTrue();
    await(Mono.fromDirect(connection.close()));
  }

  @Test
  void someoneElsesTransactionIsJoinedAndNeverCommitted() {
    Connection connection = await(single.create());
    await(Mono.fromDirect(connection.beginTransaction()));
    Database joined = db.on(connection);
    Store<Item, Long> lent = joined.store(Item.class, Long.class);
    await(joined.inTransaction(lent.insertAll(Item.upTo(2))).then(lent.insert(Item.of(3))));
    failure(
        DuplicateKeyException.class,
        lent.insertAll(Flux.range(4, 6000).map(Item::of).concatWithValues(Item.of(1))));
    assertThat(await(lent.query().count())).isEqualTo(3);
    await(
        Mono.fromDirect(connection.rollbackTransaction())
            .then(Mono.defer(() -> Mono.fromDirect(connection.close()))));
    assertThat(await(items.query().count())).isZero();
  }

  @Test
  void aConnectionThatArrivesInATransactionIsJoinedAndNeverCommitted() {
    Connection connection = await(single.create());
    await(Mono.fromDirect(connection.beginTransaction()));
    Database joined = builder().of(alwaysGiving(connection));
    Store<Item, Long> lent = joined.store(Item.class, Long.class);
    await(joined.inTransaction(lent.insertAll(Item.upTo(2))).then(lent.insert(Item.of(3))));
    assertThat(await(lent.query().count())).isEqualTo(3);
    await(Mono.fromDirect(connection.rollbackTransaction()));
    await(Mono.fromDirect(connection.close()));
    assertThat(await(items.query().count())).isZero();
  }

  /** As a framework's factory that lends its transaction, and ignores a request to close. */
  private ConnectionFactory alwaysGiving(Connection connection) {
    Connection lent =
        (Connection)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Connection.class},
                (proxy, method, arguments) ->
                    method.getName().equals("close")
                        ? Mono.empty()
                        : method.invoke(connection, arguments));
    return new ConnectionFactory() {
      @Override
      public Mono<Connection> create() {
        return Mono.just(lent);
      }

      @Override
      public ConnectionFactoryMetadata getMetadata() {
        return single.getMetadata();
      }
    };
  }

  @Test
  void markedWorkGoesToTheCallersReplicaFactory() {
    ConnectionPool replica = pool(1);
    Database both = builder().replica(replica).of(pool(1));
    Mono<Long> query = both.sql("select 1").as(Long.class).one();
    await(query);
    assertThat(replica.getMetrics().orElseThrow().allocatedSize()).isZero();
    await(both.onReplica(query));
    assertThat(replica.getMetrics().orElseThrow().allocatedSize()).isOne();
  }

  @Test
  void aConnectionThatAPoolPreparedForOneCallerServesNoOther() {
    AtomicReference<String> preparedFor = new AtomicReference<>();
    ConnectionPool tenants =
        new ConnectionPool(
            ConnectionPoolConfiguration.builder(pool(1))
                .initialSize(0)
                .maxSize(1)
                .postAllocate(
                    connection ->
                        Mono.deferContextual(
                            context ->
                                Mono.fromRunnable(
                                    () ->
                                        preparedFor.set(context.getOrDefault("tenant", "nobody")))))
                .build());
    Mono<String> ask =
        Database.of(tenants).sql("select 1").execute().map(rows -> preparedFor.get());
    Connection held = await(tenants.create());

    await(ask.contextWrite(Context.of("tenant", "first")).take(Duration.ofMillis(50)));
    Mono<Void> free =
        Mono.delay(Duration.ofMillis(50)).then(Mono.defer(() -> Mono.fromDirect(held.close())));
    String served =
        await(
            Flux.merge(ask.contextWrite(Context.of("tenant", "second")), free.cast(String.class))
                .single());

    await(tenants.disposeLater());
    assertThat(served).isEqualTo("second");
  }

  @Test
  void manyWaitersWhoseWorkEndsAtOnceAreAllServed() {
    Database own = connect(Database.builder(), "maxSize=1");
    Mono<Long> holding =
        own.inTransaction(own.sql("select 1").execute().then(Mono.delay(Duration.ofMillis(200))));
    Flux<Boolean> waiters = Flux.range(0, 5000).flatMap(i -> own.isInTransaction(), 5000);

    assertThat(await(Flux.<Object>merge(holding, waiters).count())).isEqualTo(5001);
  }

  @Test
  void workAfterCloseSaysSo() {
    Database closed = Database.connect(url);
    await(closed.sql("select 1").execute());
    await(closed.closeLater());
    assertThat(failure(SluiceException.class, closed.sql("select 1").execute()))
        .contains("has been closed");
  }

  @Test
  void connectTakesThePoolsOptionsFromTheUrl() {
    try (Database own =
        Database.connect(url + (url.contains("?") ? "&" : "?") + "maxSize=1&maxAcquireTime=PT2S")) {
      Mono<Long> count = own.store(Item.class, Long.class).query().count();
      assertThat(await(own.inTransaction(count))).isZero();
      TransactionOptions independent =
          TransactionOptions.defaults().nesting(TransactionOptions.Nesting.INDEPENDENT);
      assertThat(
              failure(
                  TimedOutException.class,
                  own.inTransaction(own.inTransaction(independent, count))))
          .contains("2000 ms", "independent transaction");
    }
  }
}
