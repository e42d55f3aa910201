package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sluice.Store;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.mapping.Binary;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import dev.sluice.write.Rejected;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class LoadTests extends Fixture {
  private static final LoadOptions<Item> BY_HUNDREDS =
      LoadOptions.<Item>insert().commitEvery(100).commitAfter(Duration.ofHours(1));

  private final List<Rejected<Item>> rejected = new CopyOnWriteArrayList<>();
  private Store<Item, Long> items;

  LoadTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void table() {
    rejected.clear();
    items = create(Item.class, Long.class);
  }

  @Test
  void eachProgressFollowsACommit() {
    Store<Item, Long> other = builder().of(pool(1)).store(Item.class, Long.class);
    Flux<LoadProgress> load =
        items
            .load(Item.upTo(250), BY_HUNDREDS)
            .concatMap(progress -> other.find(progress.done()).map(seen -> progress));
    assertThat(await(load))
        .allMatch(progress -> progress.rowsPerSecond() > 0)
        .map(LoadProgress::committed)
        .containsExactly(100L, 200L, 250L);
    assertThat(await(items.load(Flux.empty(), BY_HUNDREDS)))
        .containsExactly(new LoadProgress(0, 0, 0, 0));
  }

  @Test
  void aSlowSourceStillGetsWritten() {
    Flux<LoadProgress> load =
        items.load(
            Item.upTo(3).concatWith(Mono.never()), BY_HUNDREDS.commitAfter(Duration.ofMillis(50)));
    assertThat(
            await(load.filter(progress -> progress.done() == 3).next().then(items.query().count())))
        .isEqualTo(3);
  }

  @Test
  void afterAFailureItResumesWhereItStopped() {
    LoadFailedException bySource =
        stopped(
            items.load(
                Item.upTo(130).concatWith(Mono.error(new IllegalStateException("mine"))),
                BY_HUNDREDS));
    assertThat(bySource).hasRootCauseMessage("mine");
    assertThat(List.of(bySource.done(), await(items.query().count()))).containsOnly(130L);

    LoadFailedException byRow =
        stopped(
            items.load(
                Item.upTo(400).map(item -> item.id() == 300 ? Item.of(1) : item),
                BY_HUNDREDS.resumeAt(bySource.done())));
    assertThat(byRow).hasCauseInstanceOf(DuplicateKeyException.class);
    assertThat(List.of(byRow.done(), await(items.query().count()))).containsOnly(230L);

    assertThat(
            await(
                    items
                        .loadFrom(
                            done -> Item.upTo(400).skip(done), BY_HUNDREDS.resumeAt(byRow.done()))
                        .last())
                .committed())
        .isEqualTo(170);
    assertThat(await(items.query().count())).isEqualTo(400);
  }

  @Test
  void aCheckpointResumesByItselfUntilItIsCleared() {
    LoadOptions<Item> named = BY_HUNDREDS.checkpoint("it's; mine");
    await(items.load(Item.upTo(1000), named).take(2));
    assertThat(await(items.load(Item.upTo(1000), named).last()).done()).isEqualTo(1000);
    assertThat(await(items.load(Item.upTo(1000), named).single()).committed()).isZero();
    assertThat(await(items.query().count())).isEqualTo(1000);
    assertThat(stopped(items.load(Item.upTo(5), named))).hasMessageContaining("only 5 rows");
    assertThat(
            failure(
                InvalidInputException.class,
                create(Account.class, Long.class)
                    .load(Flux.empty(), LoadOptions.<Account>insert().checkpoint("it's; mine"))))
        .contains("belongs to a load of item");

    assertThat(await(items.clearCheckpoint("it's; mine"))).isTrue();
    assertThat(
            await(
                    items
                        .load(Item.upTo(1000), LoadOptions.<Item>upsert().checkpoint("it's; mine"))
                        .last())
                .committed())
        .isEqualTo(1000);
  }

  @Test
  void aCheckpointInItsStoredFormIsRead() {
    execute(
        "create table sluice_checkpoint (name varchar(500) primary key, target varchar(500) not null, done bigint not null)",
        "insert into sluice_checkpoint values ('old', 'item', 7)");
    await(items.load(Item.upTo(9), BY_HUNDREDS.checkpoint("old")));
    assertThat(await(items.query().keys())).containsExactlyInAnyOrder(8L, 9L);
  }

  @Test
  void twoRunsOfOneCheckpointDoNotBothWrite() {
    LoadOptions<Item> named = BY_HUNDREDS.checkpoint("shared");
    Flux<Item> keyless = Item.upTo(50).map(item -> new Item(null, item.name(), 0));
    assertThat(stopped(items.load(items.load(keyless, named).thenMany(keyless), named)))
        .hasCauseInstanceOf(StaleException.class);
    assertThat(await(items.query().count())).isEqualTo(50);
  }

  @Test
  void refusedRowsGoToTheHandlerInOrderAndTheRestLoadInFewStatements() {
    execute("alter table item add check (amount >= 0)");
    statements.clear();
    Map<Long, Item> bad =
        Map.of(
            10L,
            Item.of(1),
            11L,
            Item.of(-5),
            12L,
            Item.of(12).named("\uD800"),
            9_999L,
            Item.of(9_998),
            30_000L,
            Item.of(2));
    LoadProgress last =
        await(
            items
                .load(
                    Item.upTo(30_000).map(item -> bad.getOrDefault(item.id(), item)),
                    LoadOptions.<Item>insert().rejectUpTo(5, this::note))
                .last());
    assertThat(List.of(last.done(), last.committed(), last.rejected()))
        .containsExactly(30_000L, 29_995L, 5L);
    assertThat(rejected)
        .map(row -> row.position() + " " + row.reason().getClass().getSimpleName())
        .containsExactly(
            "9 DuplicateKeyException",
            "10 ConstraintException",
            "11 InvalidInputException",
            "9998 DuplicateKeyException",
            "29999 DuplicateKeyException");
    assertThat(rejected.get(1).object()).isEqualTo(Item.of(-5));
    assertThat(statements).hasSizeLessThan(130);
    assertThat(await(items.query().count())).isEqualTo(29_995);
  }

  /** A database may find a later row's fault first, or a clash with a row that is then refused. */
  @Test
  void theRowsRejectedAreThoseThatWritingInTurnWouldRefuse() {
    execute(
        "create table amounts (amount int primary key)",
        "insert into amounts values (-1), (0), (1)",
        "alter table item add check (amount >= 0)",
        "alter table item add foreign key (amount) references amounts");
    Random random = new Random(4);
    for (boolean upsert : List.of(false, true)) {
      for (int rarity : List.of(3, 20, 300)) {
        execute("delete from item");
        rejected.clear();
        List<Item> source = new ArrayList<>();
        Map<Long, Item> stored = new HashMap<>();
        List<Long> refused = new ArrayList<>();
        for (long position = 0; position < Math.min(1500, 60 * rarity); position++) {
          long id = position - (random.nextInt(rarity) == 0 ? random.nextInt(rarity) : 0);
          int amount = random.nextInt(rarity) == 0 ? random.nextInt(2) * 3 - 1 : 0;
          Item item = new Item(id, "row " + position, amount);
          source.add(item);
          if (amount != 0 || (!upsert && stored.containsKey(id))) {
            refused.add(position);
          } else {
            stored.put(id, item);
          }
        }
        LoadOptions<Item> options = upsert ? LoadOptions.upsert() : LoadOptions.insert();
        await(items.load(Flux.fromIterable(source), options.rejectUpTo(1000, this::note)));
        assertThat(rejected).map(Rejected::position).isNotEmpty().isEqualTo(refused);
        assertThat(await(items.query().all().collectMap(Item::id))).isEqualTo(stored);
      }
    }
  }

  @Test
  void aDecimalWithMoreDigitsThanTheDatabaseHoldsIsRejected() {
    record Price(Long id, BigDecimal amount) {}
    Store<Price, Long> prices = create(Price.class, Long.class);
    List<Long> positions = new CopyOnWriteArrayList<>();
    Flux<Price> source =
        Flux.just("1", "1e999999999", "1e-999999999", "1e-100001", "2")
            .index((position, text) -> new Price(position, new BigDecimal(text)));

    await(
        prices.load(
            source,
            LoadOptions.<Price>insert()
                .rejectUpTo(5, row -> Mono.fromRunnable(() -> positions.add(row.position())))));

    assertThat(positions).containsExactly(1L, 2L, 3L);
    assertThat(await(prices.query().keys())).containsExactlyInAnyOrder(0L, 4L);
  }

  @Test
  void rowsMayWaitForEverForTheirCommit() {
    LoadOptions<Item> byCountOnly = BY_HUNDREDS.commitAfter(ChronoUnit.FOREVER.getDuration());
    assertThat(await(items.load(Item.upTo(150), byCountOnly)))
        .map(LoadProgress::committed)
        .containsExactly(100L, 150L);
  }

  @Test
  void oneRejectPastTheLimitStopsTheLoad() {
    LoadFailedException failure =
        stopped(
            items.load(
                Item.upTo(300).map(item -> item.id() % 70 == 0 ? Item.of(1) : item),
                BY_HUNDREDS.rejectUpTo(2, this::note)));
    assertThat(failure).hasMessageContainingAll("More than 2 rows", "position 209");
    assertThat(failure.done()).isEqualTo(200);
    assertThat(rejected).hasSize(2);
  }

  @Test
  void aRejectedRowsStreamedContentDoesNotSpoilItsNeighbours() {
    Store<BinaryTests.Document, Long> documents = create(BinaryTests.Document.class, Long.class);
    Flux<BinaryTests.Document> source =
        Flux.just("a", "b", "a", "c")
            .map(
                name -> {
                  Iterator<ByteBuffer> once = List.of(ByteBuffer.allocate(3 << 20)).iterator();
                  return new BinaryTests.Document(
                      null, name, Binary.of(Flux.fromIterable(() -> once)));
                });
    assertThat(
            await(
                    documents
                        .load(
                            source,
                            LoadOptions.<BinaryTests.Document>insert()
                                .rejectUpTo(1, row -> Mono.empty()))
                        .last())
                .rejected())
        .isOne();
    assertThat(await(documents.query().all().map(document -> document.content().length())))
        .hasSize(3)
        .containsOnly(3L << 20);
  }

  @Test
  void aLoadRefusesToRunInATransaction() {
    assertThat(
            failure(
                SluiceException.class,
                db.streamInTransaction(items.load(Item.upTo(1), BY_HUNDREDS))))
        .contains("insertAll");
  }

  private Mono<Void> note(Rejected<Item> row) {
    return Mono.fromRunnable(() -> rejected.add(row));
  }

  private static LoadFailedException stopped(Flux<LoadProgress> load) {
    return assertThrows(LoadFailedException.class, () -> await(load));
  }
}
