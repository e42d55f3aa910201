package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.connection.StatementListener;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class BatchTests extends Fixture {
  BatchTests(Backend backend) {
    super(backend);
  }

  @Test
  @Tag("long")
  void aHundredThousandObjectsTakeAFewDozenStatementsAndTheSourceIsNeverFarAhead() {
    Store<Item, Long> items = create(Item.class, Long.class);
    AtomicLong ahead = new AtomicLong();
    Flux<Item> source =
        Item.upTo(100_000)
            .doOnNext(
                item ->
                    ahead.accumulateAndGet(
                        item.id()
                            - statements.stream().mapToLong(StatementListener.Event::rows).sum(),
                        Math::max));
    for (Function<Flux<Item>, Mono<Long>> write :
        List.<Function<Flux<Item>, Mono<Long>>>of(
            items::insertAll,
            items::updateAll,
            items::upsertAll,
            all -> items.deleteByKeys(all.map(Item::id)))) {
      statements.clear();
      assertThat(await(write.apply(source))).isEqualTo(100_000);
      assertThat(statements).hasSizeBetween(2, 36);
      assertThat(ahead.get()).isLessThanOrEqualTo(20_000);
    }
  }

  @Test
  void wideRowsMakeShorterChunks() {
    Store<Item, Long> items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(12).map(item -> item.named("x".repeat(1 << 20)))));
    assertThat(statements).hasSize(6);
    assertThat(await(items.query().all().map(item -> item.name().length())))
        .hasSize(12)
        .containsOnly(1 << 20);
  }

  @Test
  void anEmptyBatchWritesNothing() {
    Store<Item, Long> items = create(Item.class, Long.class);
    assertThat(await(items.insertAll(Flux.empty()))).isZero();
    assertThat(await(items.insertAllReturning(Flux.empty()))).isEmpty();
    assertThat(statements).isEmpty();
  }

  @Test
  void returnedObjectsKeepInputOrderWithGivenAndGeneratedKeysMixed() {
    Store<Item, Long> items = create(Item.class, Long.class);
    List<Item> given =
        IntStream.range(0, 22_000)
            .mapToObj(i -> new Item(i % 3 == 0 ? Long.valueOf(1_000_000 - i) : null, "n" + i, i))
            .toList();
    List<Item> stored = await(items.insertAllReturning(Flux.fromIterable(given)));
    assertThat(statements).hasSize(6);
    assertThat(
            stored.stream()
                .map(
                    item ->
                        new Item(
                            item.amount() % 3 == 0 ? item.id() : null, item.name(), item.amount()))
                .toList())
        .isEqualTo(given);
    assertThat(await(items.findByKeys(Flux.fromIterable(stored).map(Item::id)))).isEqualTo(stored);
  }

  @Test
  void aBatchEqualsItsRowsInOrderWhateverTheChunkSize() {
    create(Account.class, Long.class);
    for (int chunk : List.of(1, 2, 7, 5000)) {
      Store<Account, Long> accounts =
          builder().chunkRows(chunk).of(pool(1)).store(Account.class, Long.class);
      Random random = new Random(chunk);
      Map<Long, Account> expected = new HashMap<>();
      List<Account> upserts = new ArrayList<>();
      List<Account> updates = new ArrayList<>();
      for (int i = 0; i < 120; i++) {
        long id = random.nextInt(15);
        Account old = expected.get(id);
        if (i < 60) {
          upserts.add(
              new Account(
                  id, "o" + id, i, old == null || random.nextBoolean() ? null : old.version()));
        } else if (old != null) {
          updates.add(old.with(i));
        } else {
          continue;
        }
        expected.put(id, new Account(id, "o" + id, i, old == null ? 0 : old.version() + 1));
      }
      assertThat(await(accounts.upsertAll(Flux.fromIterable(upserts)))).isEqualTo(upserts.size());
      assertThat(await(accounts.updateAll(Flux.fromIterable(updates)))).isEqualTo(updates.size());
      assertThat(await(accounts.query().all()))
          .containsExactlyInAnyOrderElementsOf(expected.values());
      assertThat(await(accounts.deleteAll(Flux.fromIterable(expected.values()).repeat(2))))
          .isEqualTo(expected.size());
    }
  }

  @Test
  void rowsMayPassAUniqueValueOnInOrder() {
    Store<Account, Long> accounts = create(Account.class, Long.class);
    await(accounts.insertAll(Flux.range(0, 300).map(i -> new Account((long) i, "o" + i, 0, null))));
    execute("analyze");
    assertThat(
            await(
                accounts.updateAll(
                    Flux.range(0, 300).map(i -> new Account(299L - i, "o" + (300 - i), 0, 0L)))))
        .isEqualTo(300);
    assertThat(await(accounts.find(0L)).owner()).isEqualTo("o1");
  }

  @Test
  void aStaleOrMissingRowFailsTheBatchByPosition() {
    Store<Account, Long> accounts = create(Account.class, Long.class);
    List<Account> read =
        await(
            accounts.insertAllReturning(
                Flux.range(0, 6000).map(i -> new Account(null, "o" + i, 0, null))));
    await(accounts.update(read.get(5500)));
    Flux<Account> changed = Flux.fromIterable(read).map(account -> account.with(1));
    assertThat(failure(StaleException.class, accounts.updateAll(changed)))
        .contains("position 5500");
    assertThat(failure(StaleException.class, accounts.upsertAll(changed)))
        .contains("position 5500");
    assertThat(failure(StaleException.class, accounts.deleteAll(changed)))
        .contains("position 5500");
    await(accounts.delete(read.get(17)));
    assertThat(failure(NotFoundException.class, accounts.updateAll(changed)))
        .contains("position 17");
    assertThat(await(accounts.where(field(Account::balance).eq(0)).count())).isEqualTo(5999);

    Store<Item, Long> items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(9)));
    assertThat(
            failure(NotFoundException.class, items.updateAll(Flux.just(3, 1, 77, 2).map(Item::of))))
        .contains("position 2");
  }

  @Test
  void aBadRowMidwayStoresNothing() {
    Store<Item, Long> items = create(Item.class, Long.class);
    assertThat(
            failure(
                DuplicateKeyException.class,
                items.insertAll(
                    Item.upTo(100_000).map(item -> item.id() == 50_001 ? Item.of(3) : item))))
        .containsPattern("at position 50000,|positions 50000 to 59999");
    assertThat(await(items.query().count())).isZero();
  }

  @Test
  void aSourceThatFailsMidwayGivesItsOwnErrorAndStoresNothing() {
    Store<Item, Long> items = create(Item.class, Long.class);
    assertThat(
            failure(
                IllegalStateException.class,
                items.insertAll(
                    Item.upTo(50_000).concatWith(Mono.error(new IllegalStateException("mine"))))))
        .isEqualTo("mine");
    assertThat(await(items.query().count())).isZero();
  }

  @Test
  void cancellingMidwayStopsTheSourceAndStoresNothing() {
    Store<Item, Long> items = create(Item.class, Long.class);
    AtomicBoolean stopped = new AtomicBoolean();
    Disposable running =
        items
            .insertAll(
                Item.upTo(50_000).concatWith(Mono.never()).doOnCancel(() -> stopped.set(true)))
            .subscribe();
    eventually("chunks are being written", () -> statements.size() >= 3);
    running.dispose();
    eventually("the source is cancelled", stopped::get);
    assertThat(await(items.insertAll(Item.upTo(10)).then(items.query().count()))).isEqualTo(10);
  }

  @Test
  void takingOnlyTheFirstReturnedObjectStoresNothingWhateverTheSize() {
    Store<Item, Long> items = create(Item.class, Long.class);
    for (int size : List.of(1, 3, 20_000)) {
      assertThat(await(items.insertAllReturning(Item.upTo(size)).next())).isEqualTo(Item.of(1));
    }
    assertThat(await(items.insertAll(Item.upTo(2)).then(items.query().count()))).isEqualTo(2);
  }

  @Test
  void theSourceMayQueryTheSameDatabaseOnAPoolOfOne() {
    create(Item.class, Long.class);
    Store<Item, Long> items = builder().of(pool(1)).store(Item.class, Long.class);
    await(items.insertAll(Item.upTo(12_000)));
    assertThat(await(items.insertAll(items.query().all().map(item -> Item.of(item.id() + 12_000)))))
        .isEqualTo(12_000);
    assertThat(await(items.query().count())).isEqualTo(24_000);
  }
}
