package dev.sluice.spring.shelf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.spring.SluiceTest;
import dev.sluice.spring.SpringTransactions;
import dev.sluice.spring.shelf.Stacks.Box;
import dev.sluice.spring.shelf.Stacks.Boxes;
import dev.sluice.write.LoadOptions;
import io.r2dbc.spi.ConnectionFactory;
import java.time.Duration;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.reactivestreams.Subscription;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Where a transaction of Sluice's and one of Spring's begin and end. */
@SluiceTest
@Timeout(60)
@NullUnmarked
class TransactionBoundsTest {
  private static final Box BOX = new Box(0, "new", 1, null);

  @Autowired Database db;
  @Autowired Boxes boxes;
  @Autowired TransactionalOperator operator;

  @BeforeEach
  void empty() {
    boxes.deleteAll().block();
  }

  @Test
  void aLoadRefusesToRunInSpringsTransaction() {
    assertThatThrownBy(
            operator.transactional(boxes.store().load(Flux.just(BOX), LoadOptions.insert()))
                ::blockLast)
        .hasMessageContaining("cannot run within a transaction");
  }

  @Test
  void springsTransactionWithinSluicesCommitsByItself() {
    Mono<Box> undone =
        operator.transactional(boxes.save(BOX)).then(Mono.error(new IllegalStateException()));

    assertThatThrownBy(db.inTransaction(undone)::block).isInstanceOf(IllegalStateException.class);

    assertThat(boxes.count().block()).isOne();
  }

  @Test
  void aLongSaveAllThatIsCancelledBeforeItsSourceEndsStoresNotEvenWhatItEmitted() {
    Flux<Box> unfinished = Flux.range(0, 20_000).map(n -> BOX).concatWith(Mono.never());

    assertThat(boxes.saveAll(unfinished).blockFirst()).isNotNull();

    assertThat(boxes.count().block()).isZero();
  }

  @Test
  void aLongSaveAllMayCommitWhileItsSubscriberIsStillAtTheFirstObject() {
    BaseSubscriber<Box> slow =
        new BaseSubscriber<>() {
          @Override
          protected void hookOnSubscribe(Subscription subscription) {
            request(1);
          }
        };

    boxes.saveAll(Flux.range(0, 10_001).map(n -> BOX)).subscribe(slow);

    assertThat(
            boxes
                .count()
                .filter(count -> count > 0)
                .repeatWhenEmpty(tries -> tries.delayElements(Duration.ofMillis(20)))
                .block())
        .isEqualTo(10_001);
    slow.dispose();
  }

  @Test
  void aDatabaseOfYourOwnJoinsOnlyIfItIsLentSpringsTransactions(
      @Autowired ConnectionFactory factory) {
    Database plain = Database.of(factory);
    Database lent = Database.builder().transactions(new SpringTransactions(factory)).of(factory);

    assertThat(operator.transactional(plain.isInTransaction()).block()).isFalse();
    assertThat(operator.transactional(lent.isInTransaction()).block()).isTrue();
  }
}
