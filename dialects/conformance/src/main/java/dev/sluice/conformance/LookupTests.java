package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Table;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.spi.Connection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Lookups that wait for the one connection of a pool. */
abstract class LookupTests extends Fixture {
  private ConnectionPool single;

  LookupTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void fill() {
    await(
        create(Item.class, Long.class)
            .insertAll(Item.upTo(9).concatWithValues(new Item(10L, "no amount", null))));
    single = pool(1);
  }

  @Test
  void waitingLookupsShareOneStatementAndEachGetsItsOwnObject() {
    Store<Item, Long> items = builder().of(single).store(Item.class, Long.class);
    List<CompletableFuture<Item>> found =
        whileHeld(() -> Stream.of(3L, 77L, 3L, 1L).map(key -> items.find(key).toFuture()).toList());
    assertThat(found.stream().map(CompletableFuture::join))
        .containsExactly(Item.of(3), null, Item.of(3), Item.of(1));
    assertThat(found.get(0).join()).isNotSameAs(found.get(2).join());
    assertThat(statements).hasSize(1);
  }

  @Test
  void aLongQueueOfLookupsTakesFewStatements() {
    Store<Item, Long> items = builder().of(single).store(Item.class, Long.class);
    List<Item> found =
        whileHeld(
                () ->
                    Flux.range(0, 2000)
                        .flatMapSequential(i -> items.find(i % 9 + 1L), 2000)
                        .collectList()
                        .toFuture())
            .join();
    assertThat(found).isEqualTo(await(Flux.range(0, 2000).map(i -> Item.of(i % 9 + 1))));
    assertThat(statements).hasSizeLessThan(10);
  }

  @Test
  void overACallersFactoryTheyShareOnlyOnRequest() {
    Store<Item, Long> items =
        Database.builder().listener(statements::add).of(single).store(Item.class, Long.class);
    whileHeld(() -> Stream.of(1L, 2L).map(key -> items.find(key).toFuture()).toList())
        .forEach(CompletableFuture::join);
    assertThat(statements).hasSize(2);
  }

  @Table("item")
  record Strict(Long id, int amount) {}

  @Test
  void oneCallersCancellationOrBadRowDoesNotTouchTheOthers() {
    Store<Strict, Long> items = builder().of(single).store(Strict.class, Long.class);
    List<CompletableFuture<Strict>> found =
        whileHeld(
            () -> {
              List<CompletableFuture<Strict>> all =
                  Stream.of(1L, 10L, null, 2L).map(key -> items.find(key).toFuture()).toList();
              all.get(0).cancel(true);
              return all;
            });
    assertThatThrownBy(found.get(1)::join).hasCauseInstanceOf(MappingException.class);
    assertThatThrownBy(found.get(2)::join).hasCauseInstanceOf(InvalidInputException.class);
    assertThat(found.get(3).join()).isEqualTo(new Strict(2L, 2));
  }

  @Test
  void aGroupThatAllHaveLeftIsNotJoinedOrSent() {
    Store<Item, Long> items = builder().of(single).store(Item.class, Long.class);
    CompletableFuture<Item> later =
        whileHeld(
            () -> {
              items.find(1L).subscribe().dispose();
              return items.find(2L).toFuture();
            });
    assertThat(later.join()).isEqualTo(Item.of(2));
    assertThat(statements).hasSize(1);
  }

  @Test
  void aLookupInATransactionSeesItsOwnWritesWhileOthersWait() {
    Database one = builder().of(single);
    Store<Item, Long> items = one.store(Item.class, Long.class);
    AtomicReference<CompletableFuture<Item>> outside = new AtomicReference<>();
    Mono<Item> inside =
        items
            .deleteByKey(1L)
            .doOnNext(gone -> outside.set(items.find(2L).toFuture()))
            .then(items.find(1L));
    assertThat(await(one.inTransaction(inside))).isNull();
    assertThat(outside.get().join()).isEqualTo(Item.of(2));
  }

  @Test
  void aLookupAlwaysSeesTheWriteBeforeIt() {
    Store<Item, Long> items = db.store(Item.class, Long.class);
    Flux<Boolean> seen =
        Flux.range(100, 600)
            .flatMap(
                id ->
                    items.insert(Item.of(id)).then(items.find((long) id)).map(Item.of(id)::equals),
                32);
    assertThat(await(seen)).hasSize(600).containsOnly(true);
  }

  private <R> R whileHeld(Supplier<R> start) {
    Connection held = await(single.create());
    statements.clear();
    R started = start.get();
    await(Mono.fromDirect(held.close()));
    return started;
  }
}
