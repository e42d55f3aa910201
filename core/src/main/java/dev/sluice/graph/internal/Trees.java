package dev.sluice.graph.internal;

import dev.sluice.graph.TreeWriter;
import dev.sluice.mapping.Model;
import dev.sluice.seal.Seal;
import dev.sluice.table.Keys;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The tree operations of one store: each is a transaction over chunks of roots. */
public record Trees<T>(Tables tables, Model<T> model, int depth) implements TreeWriter<T> {
  /** Roots come with their children, so a chunk has fewer than a flat one. */
  private static final int ROOTS_PER_CHUNK = 1000;

  @Override
  public Mono<T> insertTree(T root) {
    return Seal.result(one(root, TreeSave.Mode.INSERT));
  }

  @Override
  public Mono<Long> insertTrees(Publisher<? extends T> roots) {
    return Seal.result(many(roots, TreeSave.Mode.INSERT));
  }

  @Override
  public Mono<T> updateTree(T root) {
    return Seal.result(one(root, TreeSave.Mode.UPDATE));
  }

  @Override
  public Mono<Long> updateTrees(Publisher<? extends T> roots) {
    return Seal.result(many(roots, TreeSave.Mode.UPDATE));
  }

  @Override
  public Mono<Boolean> deleteTree(T root) {
    return Seal.result(deleteTrees(Mono.just(root)).map(count -> count > 0));
  }

  @Override
  public Mono<Long> deleteTrees(Publisher<? extends T> roots) {
    return Seal.result(
        inChunks(roots, chunk -> new TreeDelete(tables).delete(model, chunk, depth)));
  }

  @Override
  public TreeWriter<T> toDepth(int steps) {
    if (steps < 0) {
      throw new IllegalArgumentException("A depth must not be negative.");
    }
    return new Trees<>(tables, model, steps);
  }

  private Mono<T> one(T root, TreeSave.Mode mode) {
    return saving(
            mode,
            drops ->
                new TreeSave(tables, true, drops).save(model, List.of(root), mode, depth, null))
        .map(roots -> model.type().cast(roots.get(0)));
  }

  private Mono<Long> many(Publisher<? extends T> roots, TreeSave.Mode mode) {
    return saving(
        mode,
        drops ->
            inChunks(
                roots,
                chunk ->
                    new TreeSave(tables, false, drops)
                        .save(model, chunk, mode, depth, null)
                        .thenReturn((long) chunk.size())));
  }

  private <R> Mono<R> saving(TreeSave.Mode mode, Function<@Nullable Drops, Mono<R>> save) {
    Mono<R> whole =
        Mono.defer(
            () -> {
              Drops drops = new Drops(tables);
              return save.apply(mode == TreeSave.Mode.INSERT ? null : drops)
                  .delayUntil(saved -> drops.finish());
            });
    return tables.engine.connections().atomic(whole).single();
  }

  /** A root that repeats starts a new chunk, so that it sees what its first appearance wrote. */
  private Mono<Long> inChunks(
      Publisher<? extends T> roots, Function<List<Object>, Mono<Long>> write) {
    Flux<List<Object>> chunks =
        Flux.defer(
            () -> {
              Set<Object> keys = new HashSet<>();
              return Seal.<Object>source(roots)
                  .bufferUntil(
                      root -> {
                        Object key =
                            model.key().isEmpty() || Values.isNew(model, root)
                                ? new Object()
                                : Keys.in(model.key(), root);
                        boolean cut =
                            keys.size() >= Math.min(ROOTS_PER_CHUNK, tables.engine.chunkRows())
                                || keys.contains(key);
                        if (cut) {
                          keys.clear();
                        }
                        keys.add(key);
                        return cut;
                      },
                      true);
            });
    return tables
        .engine
        .connections()
        .atomic(chunks.filter(chunk -> !chunk.isEmpty()).concatMap(write, 0))
        .reduce(0L, Long::sum);
  }
}
