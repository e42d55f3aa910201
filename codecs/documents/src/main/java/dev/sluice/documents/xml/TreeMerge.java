package dev.sluice.documents.xml;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.query.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Merges imported trees with the rows of a database. A root that has a row is written as {@code
 * updateTree} would write it, and any other as {@code insertTree} would. A related object with no
 * primary key is matched by an alternate key, if it has one.
 *
 * @param <T> the class at the root
 */
public final class TreeMerge<T> {
  private static final int ROOTS_PER_CHUNK = 500;

  private final Database db;
  private final Model<T> model;
  private final Store<T, Void> store;
  private final List<Property> key;
  private final RowMatcher matcher;

  private TreeMerge(Database db, Model<T> model, List<Property> key) {
    if (model.uniqueKeys().stream().noneMatch(each -> Set.copyOf(each).equals(Set.copyOf(key)))) {
      throw new InvalidInputException(
          "%s can be merged only by one of its keys, which are %s. Declare one with @Id, @Unique or @Index."
              .formatted(model, model.uniqueKeys()));
    }
    this.db = db;
    this.model = model;
    this.store = db.store(model.type());
    this.key = key;
    this.matcher = new RowMatcher(db);
  }

  /** A merge that finds the row of each root by its primary key. */
  public static <T> TreeMerge<T> into(Database db, Class<T> type) {
    Model<T> model = db.mappings().model(type);
    return new TreeMerge<>(db, model, model.key());
  }

  /** A merge that finds rows by this alternate key. A row that is found keeps its primary key. */
  public TreeMerge<T> by(List<? extends Field<? super T, ?>> alternateKey) {
    return new TreeMerge<>(
        db,
        model,
        alternateKey.stream()
            .flatMap(part -> model.propertiesUnder(part.name()).stream())
            .toList());
  }

  /** As {@link #by(List)}, for a key of one field. */
  public TreeMerge<T> by(Field<? super T, ?> alternateKey) {
    return by(List.of(alternateKey));
  }

  /**
   * Merges in one transaction, which an error or cancellation rolls back, and emits how many roots
   * there were. A root with a version must have its row's; one with none overwrites the row.
   */
  public Mono<Long> merge(Publisher<? extends T> roots) {
    return db.inTransaction(
        Flux.defer(() -> chunks(roots)).concatMap(this::mergeChunk, 0).reduce(0L, Long::sum));
  }

  /** A key that repeats starts a new chunk, so that it finds the row of its first appearance. */
  private Flux<List<T>> chunks(Publisher<? extends T> roots) {
    Set<Object> keys = new HashSet<>();
    return Flux.<T>from(roots)
        .bufferUntil(
            root -> {
              Object own = RowMatcher.has(key, root) ? RowMatcher.keyOf(key, root) : new Object();
              boolean cut = keys.size() == ROOTS_PER_CHUNK || keys.contains(own);
              if (cut) {
                keys.clear();
              }
              keys.add(own);
              return cut;
            },
            true);
  }

  private Mono<Long> mergeChunk(List<T> roots) {
    return matcher
        .rows(model, key, roots)
        .flatMap(
            rows -> {
              List<T> found = new ArrayList<>();
              List<T> fresh = new ArrayList<>();
              for (T root : roots) {
                T row = rows.get(RowMatcher.keyOf(key, root));
                (row == null ? fresh : found)
                    .add(row == null ? root : RowMatcher.asRow(model, root, row));
              }
              return store
                  .updateTrees(withMatchedRelations(found))
                  .then(store.insertTrees(withMatchedRelations(fresh)))
                  .thenReturn((long) roots.size());
            });
  }

  /** Deferred, so that it finds the related rows that the write before it has inserted. */
  private Flux<T> withMatchedRelations(List<T> roots) {
    return Mono.defer(() -> matcher.within(model, roots, null)).flatMapIterable(all -> all);
  }
}
