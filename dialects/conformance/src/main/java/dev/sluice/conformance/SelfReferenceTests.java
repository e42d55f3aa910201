package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Version;
import dev.sluice.write.Change;
import dev.sluice.write.LoadOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Batches whose rows refer to each other. */
abstract class SelfReferenceTests extends Fixture {
  private static final int ROWS = 9;

  record Step(Long id, Long nextId, @BelongsTo Step next, @Version Long version) {}

  record Scan(Long id, Long nextId, @BelongsTo Scan next, Binary content) {}

  record Branch(Long id, @Column(required = true) Long trunkId, @BelongsTo Branch trunk) {}

  private record Edge(long id, Long nextId) {}

  SelfReferenceTests(Backend backend) {
    super(backend);
  }

  @Test
  @Tag("long")
  void rowsMayReferToEachOtherInAnyOrderWhateverTheCallAndTheChunkSize() {
    await(db.schema().create(Step.class, Scan.class));
    for (int chunk : List.of(1, 2, 4, 1000)) {
      db = builder().chunkRows(chunk).of(pool(1));
      for (boolean rings : List.of(false, true)) {
        List<Edge> edges = edges(new Random(chunk), rings);
        everyCall(
            db.store(Step.class, Long.class),
            edges,
            rings,
            (id, next) -> new Step(id, next, null, null),
            step -> new Edge(step.id(), step.nextId()));
        // Content of a megabyte is uploaded, and its row written alone.
        everyCall(
            db.store(Scan.class, Long.class),
            edges,
            rings,
            (id, next) ->
                new Scan(id, next, null, Binary.of(new byte[id == 2 && chunk > 2 ? 1 << 20 : 3])),
            scan -> new Edge(scan.id(), scan.nextId()));
      }
    }
  }

  private <T> void everyCall(
      Store<T, Long> store,
      List<Edge> edges,
      boolean rings,
      BiFunction<Long, Long, T> make,
      Function<T, Edge> read) {
    Flux<T> rows = Flux.fromIterable(edges).map(edge -> make.apply(edge.id(), edge.nextId()));
    Flux<T> unlinked = Flux.fromIterable(edges).map(edge -> make.apply(edge.id(), null));
    LoadOptions<T> options = LoadOptions.insert();
    List<Mono<?>> calls =
        new ArrayList<>(
            List.of(
                store.insertAll(rows).doOnNext(count -> assertThat(count).isEqualTo(ROWS)),
                store
                    .insertAllReturning(rows)
                    .map(read)
                    .collectList()
                    .doOnNext(returned -> assertThat(returned).isEqualTo(edges)),
                store.upsertAll(rows),
                store.upsertAll(unlinked.take(3).concatWith(rows)),
                store.insertAllIfAbsent(rows.concatWith(unlinked)),
                store.load(rows, options).then()));
    if (!rings) {
      calls.add(store.load(rows, options.rejectUpTo(1, row -> Mono.error(row.reason()))).then());
    }
    for (int i = 0; i < calls.size(); i++) {
      await(calls.get(i));
      List<T> stored = await(store.findByKeys(Flux.fromIterable(edges).map(Edge::id)));
      assertThat(stored).as("call " + i).map(read).isEqualTo(edges);
      assertThat(
              await(
                  i % 2 == 0
                      ? store.deleteAll(Flux.fromIterable(stored))
                      : store.deleteByKeys(Flux.fromIterable(edges).map(Edge::id))))
          .isEqualTo(ROWS);
    }
  }

  /** Without rings, each row refers to a lower key. The order is random. */
  private static List<Edge> edges(Random random, boolean rings) {
    List<Edge> edges = new ArrayList<>();
    for (long id = 1; id <= ROWS; id++) {
      long next =
          rings ? (id <= 3 ? id % 3 + 1 : 1 + random.nextInt(ROWS)) : random.nextInt((int) id);
      edges.add(new Edge(id, next == 0 ? null : next));
    }
    Collections.shuffle(edges, random);
    return edges;
  }

  @Test
  void anUpdateMayReferToAKeyThatALaterRowTakes() {
    create(Step.class, Long.class);
    for (int chunk : List.of(1, 1000)) {
      Store<Step, Long> steps =
          builder().chunkRows(chunk).of(pool(1)).store(Step.class, Long.class);
      await(steps.insertAll(Flux.just(1L, 2L).map(id -> new Step(id, null, null, null))));
      await(
          steps.updateKeys(
              Flux.just(
                  new Change<>(1L, new Step(11L, 12L, null, 0L)),
                  new Change<>(2L, new Step(12L, 11L, null, 0L)))));
      await(steps.updateAll(Flux.just(new Step(11L, 12L, null, 1L), new Step(12L, 12L, null, 1L))));
      assertThat(await(steps.query().all()))
          .containsExactlyInAnyOrder(new Step(11L, 12L, null, 2L), new Step(12L, 12L, null, 2L));
      await(steps.deleteByKeys(Flux.just(12L, 11L)));
    }
  }

  @Test
  void aLongChainOfRequiredReferencesGoesInBackwardsInFewStatements() {
    create(Branch.class, Long.class);
    Store<Branch, Long> branches =
        builder().chunkRows(500).of(pool(1)).store(Branch.class, Long.class);
    List<Branch> chain =
        LongStream.rangeClosed(1, 4000)
            .mapToObj(id -> new Branch(id, Math.min(4000, id + 1), null))
            .toList();
    assertThat(await(branches.insertAllReturning(Flux.fromIterable(chain)))).isEqualTo(chain);
    assertThat(statements).hasSizeLessThan(40);
    assertThat(await(branches.deleteByKeys(Flux.range(0, 4000).map(i -> 4000L - i))))
        .isEqualTo(4000);
    assertThat(await(branches.query().count())).isZero();
  }

  @Test
  void whatTheSourceWritesOutlivesAChunkThatHasToWait() {
    await(db.schema().create(Step.class, Item.class));
    db = builder().chunkRows(2).of(pool(1));
    Store<Item, Long> items = db.store(Item.class, Long.class);
    Flux<Step> source =
        Flux.range(1, 60)
            .concatMap(id -> items.insert(Item.of(id)), 0)
            .map(item -> new Step(item.id(), Math.min(60, item.id() + 1), null, null));
    assertThat(await(db.store(Step.class, Long.class).insertAll(source))).isEqualTo(60);
    assertThat(await(items.query().count())).isEqualTo(60);
  }

  @Test
  void aReferenceToARowThatNeverComesFailsAndStoresNothing() {
    Store<Step, Long> steps = create(Step.class, Long.class);
    Flux<Step> dangling = Flux.just(new Step(1L, 2L, null, null), new Step(2L, 3L, null, null));
    assertThat(failure(ConstraintException.class, steps.insertAll(dangling)))
        .contains("foreign key")
        .containsPattern("positions? 1");
    assertThat(await(steps.query().count())).isZero();

    Flux<Step> whole = dangling.concatWithValues(new Step(3L, null, null, null));
    failure(
        LoadFailedException.class, steps.load(whole, LoadOptions.<Step>insert().commitEvery(2)));
    await(steps.insertAll(whole));
    failure(ConstraintException.class, steps.deleteByKeys(Flux.just(3L, 2L)));
    assertThat(await(steps.where(field(Step::version).eq(0L)).count())).isEqualTo(3);
  }
}
