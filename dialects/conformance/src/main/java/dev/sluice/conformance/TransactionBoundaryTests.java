package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.ConflictException;
import dev.sluice.error.SluiceException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What belongs to a transaction, what fails it, and what runs it again. */
abstract class TransactionBoundaryTests extends Fixture {
  private static final TransactionOptions RETRY =
      TransactionOptions.defaults().retry(2, Duration.ZERO);

  private Store<Item, Long> items;

  TransactionBoundaryTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void table() {
    items = create(Item.class, Long.class);
  }

  @Test
  void anyFailedStatementOrBatchDoomsTheTransaction() {
    for (Publisher<?> failing :
        List.of(
            db.sql("select 1 / (id - 1) from item").as(Long.class).all(),
            db.sql("update item set amount = 1 / (id - 1)").execute(),
            items.query().column(field(Item::amount).dividedBy(0)).all(),
            items.where(field(Item::id).eq(1L)).update(field(Item::id).set(null)),
            items.updateAll(Flux.just(Item.of(9))),
            items.insertTree(Item.of(1)),
            items.updateTree(Item.of(9)))) {
      Flux<?> work = items.insert(Item.of(1)).thenMany(Flux.from(failing).onErrorComplete());

      assertThat(failure(SluiceException.class, db.streamInTransaction(work)))
          .contains("already failed");
      assertThat(await(items.query().count())).isZero();
    }
  }

  @Test
  void workThatIsSubscribedToApartIsOutsideTheTransaction() {
    Mono<Boolean> apart = Mono.fromFuture(() -> db.isInTransaction().toFuture());

    assertThat(await(db.inTransaction(apart))).isFalse();
  }

  @Test
  void aStreamIsRetriedOnlyIfItHasEmittedNothing() {
    assertThat(attempts(work -> db.streamInTransaction(RETRY, work))).isEqualTo(3);
    assertThat(attempts(work -> db.streamInTransaction(RETRY, Mono.just(1).concatWith(work))))
        .isOne();
  }

  @Test
  void workThatJoinsATransactionIsNotRetriedByItself() {
    assertThat(attempts(work -> db.inTransaction(db.inTransaction(RETRY, work)))).isOne();
  }

  @Test
  void aRunningCallOutlivesTheClosingOfItsDatabase() {
    Database own = connect(Database.builder(), "maxSize=1");
    Store<Item, Long> store = own.store(Item.class, Long.class);

    await(
        own.inTransaction(
            store.insert(Item.of(1)).then(own.closeLater()).then(store.insert(Item.of(2)))));

    assertThat(await(items.query().count())).isEqualTo(2);
  }

  /** How often work that always meets a conflict is run. */
  private static int attempts(Function<Mono<Integer>, Publisher<?>> run) {
    AtomicInteger attempts = new AtomicInteger();
    Mono<Integer> conflict =
        Mono.defer(
            () -> Mono.error(new ConflictException("Attempt " + attempts.incrementAndGet())));
    failure(ConflictException.class, run.apply(conflict));
    return attempts.get();
  }
}
