package dev.sluice.graph.internal.tree;

import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.SluiceException;
import dev.sluice.graph.TreeWriter;
import dev.sluice.graph.internal.GraphLoader;
import dev.sluice.graph.internal.GraphTables;
import dev.sluice.graph.internal.plan.Changes;
import dev.sluice.graph.internal.plan.PlanWriter;
import dev.sluice.graph.internal.plan.Removals;
import dev.sluice.graph.internal.plan.RowChange;
import dev.sluice.graph.internal.tree.TreeWalk.Mode;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.query.Field;
import dev.sluice.read.Query;
import dev.sluice.read.internal.TableReader;
import dev.sluice.seal.Seal;
import dev.sluice.table.rows.Keys;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The tree operations of one store: each is a transaction over chunks of roots. */
public record Trees<T>(GraphTables tables, Model<T> model, int depth) implements TreeWriter<T> {
  /** Roots come with their children, so a chunk has fewer than a flat one. */
  private static final int ROOTS_PER_CHUNK = 1000;

  private record Chunk(List<Object> roots, boolean last) {}

  @Override
  public Mono<T> insertTree(T root) {
    return one(root, Mode.INSERT);
  }

  @Override
  public Mono<Long> insertTrees(Publisher<? extends T> roots) {
    return many(roots, Mode.INSERT, model.key());
  }

  @Override
  public Mono<T> updateTree(T root) {
    return one(root, Mode.UPDATE);
  }

  @Override
  public Mono<Long> updateTrees(Publisher<? extends T> roots) {
    return many(roots, Mode.UPDATE, model.key());
  }

  @Override
  public Mono<Long> mergeTrees(Publisher<? extends T> roots) {
    return many(roots, Mode.MERGE, model.key());
  }

  @Override
  public Mono<Long> mergeTreesBy(
      List<? extends Field<? super T, ?>> key, Publisher<? extends T> roots) {
    return many(roots, Mode.MERGE, uniqueKey(key));
  }

  @Override
  public Mono<Boolean> deleteTree(T root) {
    return Seal.result(deleteTrees(Mono.just(root)).map(count -> count > 0));
  }

  @Override
  public Mono<Long> deleteTrees(Publisher<? extends T> roots) {
    return atomic(
        chunks(roots, model.key(), ROOTS_PER_CHUNK)
            .concatMap(chunk -> delete(chunk.roots), 0)
            .reduce(0L, Long::sum));
  }

  @Override
  public TreeWriter<T> toDepth(int steps) {
    if (steps < 0) {
      throw new IllegalArgumentException("A depth must not be negative.");
    }
    return new Trees<>(tables, model, steps);
  }

  static SluiceException missing(Model<?> model, boolean hasKey) {
    return hasKey
        ? new NotFoundException(
            "A "
                + model
                + " of the tree is not in "
                + model.table()
                + ". It was deleted, or never inserted.")
        : new InvalidInputException(
            "A "
                + model
                + " has no key, so it addresses no row. Use the object that insert or a query gave.");
  }

  private List<Property> uniqueKey(List<? extends Field<? super T, ?>> fields) {
    Set<Property> chosen =
        fields.stream()
            .flatMap(part -> model.propertiesUnder(part.name()).stream())
            .collect(Collectors.toSet());
    return model.uniqueKeys().stream()
        .filter(key -> Set.copyOf(key).equals(chosen))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "%s can be merged only by one of its keys, which are %s. Declare one with @Id, @Unique or @Index."
                        .formatted(model, model.uniqueKeys())));
  }

  private Mono<T> one(T root, Mode mode) {
    return atomic(
        Mono.defer(
                () ->
                    write(
                        new Chunk(List.of(root), true),
                        mode,
                        model.key(),
                        new DroppedChildren(tables),
                        true))
            .map(
                walk -> {
                  // From the leaves up, so that a deep tree needs no deep stack.
                  for (int i = walk.nodes.size() - 1; i > 0; i--) {
                    walk.nodes.get(i).result();
                  }
                  return model.type().cast(walk.nodes.get(0).result());
                }));
  }

  private Mono<Long> many(Publisher<? extends T> roots, Mode mode, List<Property> key) {
    int size =
        mode == Mode.INSERT
            ? Math.min(ROOTS_PER_CHUNK, tables.environment().chunkRows())
            : ROOTS_PER_CHUNK;
    return atomic(
        Mono.defer(
            () -> {
              DroppedChildren drops = new DroppedChildren(tables);
              return chunks(roots, key, size)
                  .concatMap(
                      chunk ->
                          write(chunk, mode, key, drops, false)
                              .thenReturn((long) chunk.roots.size()),
                      0)
                  .reduce(0L, Long::sum)
                  .delayUntil(count -> drops.finish());
            }));
  }

  /** Only the database knows all its unique keys, so it is tried whether the drops can wait. */
  private Mono<TreeWalk> write(
      Chunk chunk, Mode mode, List<Property> key, DroppedChildren drops, boolean readsBack) {
    PlanWriter writer = new PlanWriter(tables, readsBack);
    Mono<TreeWalk> walked =
        Mono.defer(
            () -> {
              TreeWalk walk = new TreeWalk(tables, mode, depth, drops);
              return walk.from(model, key, chunk.roots).thenReturn(walk);
            });
    Function<TreeWalk, Mono<TreeWalk>> dropping =
        walk ->
            drops
                .dropWith(walk)
                .then(writer.write(walk.changes))
                .thenReturn(walk)
                .doOnNext(drops::noteDeleted);
    return lock(chunk, mode, key)
        .then(walked)
        .flatMap(
            walk -> {
              if (drops.isEmpty() && walk.dropped.isEmpty()) {
                return writer.write(walk.changes).thenReturn(walk).doOnNext(drops::postpone);
              } else if ((drops.isEmpty() && chunk.last) || walk.changes.hasStreamedContent()) {
                return dropping.apply(walk);
              }
              return tables
                  .environment()
                  .connections()
                  .underSavepoint(writer.write(walk.changes))
                  .then(Mono.just(walk))
                  .doOnNext(drops::postpone)
                  .onErrorResume(DuplicateKeyException.class, inTheWay -> walked.flatMap(dropping));
            });
  }

  /** Two writers of one tree take turns, so that neither reads children that the other replaces. */
  private Mono<?> lock(Chunk chunk, Mode mode, List<Property> key) {
    List<Object> roots = chunk.roots.stream().filter(root -> Keys.isWholeIn(key, root)).toList();
    if (mode == Mode.INSERT || depth == 0 || key.isEmpty() || roots.isEmpty()) {
      return Mono.empty();
    }
    Query<T, Void> rows =
        new TableReader<>(
                tables.environment(),
                model,
                new KeyType<>(model, Void.class),
                new GraphLoader(tables))
            .query();
    for (Property part : key) {
      rows = rows.where(Field.<T>named(part.name()).in(roots.stream().map(part::valueIn).toList()));
    }
    return rows.forUpdate().count();
  }

  private Mono<Long> delete(List<Object> roots) {
    if (model.key().isEmpty()
        || !roots.stream().allMatch(root -> Keys.isWholeIn(model.key(), root))) {
      // The writer says why.
      return tables.writer(model).deleteAll(Flux.fromIterable(roots));
    }
    Changes changes = new Changes();
    return tables
        .stored(model, roots)
        .flatMap(
            found -> {
              // The object given keeps its say on the version.
              List<RowChange> rows =
                  IntStream.range(0, roots.size())
                      .filter(i -> !found.get(i).isEmpty())
                      .mapToObj(
                          i ->
                              changes.add(
                                  new RowChange(model, roots.get(i))
                                      .storedAs(model.root().stored(found.get(i).get(0)))))
                      .toList();
              return new Removals(tables, changes, any -> false)
                  .delete(rows, depth)
                  .then(new PlanWriter(tables, false).write(changes))
                  .map(
                      gone ->
                          Math.max(0L, rows.size() - Collections.frequency(gone, model.root())));
            });
  }

  /** A root that may repeat starts a new chunk, so that it sees what its first appearance wrote. */
  private Flux<Chunk> chunks(Publisher<? extends T> roots, List<Property> key, int size) {
    return Flux.defer(
        () -> {
          Set<Object> keys = new HashSet<>();
          AtomicBoolean ended = new AtomicBoolean();
          return Seal.<Object>source(roots)
              .doOnComplete(() -> ended.set(true))
              .bufferUntil(
                  root -> {
                    @Nullable Object[] values = Keys.values(key, root);
                    Object own =
                        key.isEmpty() || !Keys.isWhole(values)
                            ? new Object()
                            : Keys.loosely(values);
                    boolean cut = keys.size() >= size || keys.contains(own);
                    if (cut) {
                      keys.clear();
                    }
                    keys.add(own);
                    return cut;
                  },
                  true)
              .filter(chunk -> !chunk.isEmpty())
              .map(chunk -> new Chunk(chunk, ended.get()));
        });
  }

  private <R> Mono<R> atomic(Mono<R> work) {
    return Seal.result(tables.environment().connections().atomic(work).single());
  }
}
