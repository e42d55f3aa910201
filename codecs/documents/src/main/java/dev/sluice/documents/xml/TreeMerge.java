package dev.sluice.documents.xml;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Merges imported trees with the rows of a database. A root that has a row is written as {@code
 * updateTree} would write it, and any other as {@code insertTree} would.
 *
 * @param <T> the class at the root
 */
public final class TreeMerge<T> {
  private static final int ROOTS_PER_CHUNK = 500;

  private final Database db;
  private final Model<T> model;
  private final Store<T, Void> store;
  private final List<Property> key;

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
              Object own = hasKey(root) ? keyOf(root) : new Object();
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
    List<T> keyed = roots.stream().filter(this::hasKey).toList();
    return store
        .where(anyOf(keyed))
        .all()
        .collectMap(this::keyOf)
        .flatMap(rows -> write(roots, rows));
  }

  /** For a composite key this may match more rows than were asked for, which does no harm. */
  private Condition<T> anyOf(List<T> roots) {
    return key.stream()
        .map(
            part ->
                Field.<T>named(part.name())
                    .in(roots.stream().map(part::valueIn).distinct().toList()))
        .reduce(Condition::and)
        .orElseThrow();
  }

  private Mono<Long> write(List<T> roots, Map<Object, T> rows) {
    List<T> found = new ArrayList<>();
    List<T> fresh = new ArrayList<>();
    for (T root : roots) {
      T row = rows.get(keyOf(root));
      (row == null ? fresh : found).add(row == null ? root : asRow(root, row));
    }
    return store
        .updateTrees(Flux.fromIterable(found))
        .then(store.insertTrees(Flux.fromIterable(fresh)))
        .thenReturn((long) roots.size());
  }

  private T asRow(T root, T row) {
    @Nullable Object[] values = model.stored(root);
    Stream.concat(
            model.key().stream(), model.version().filter(own -> own.valueIn(root) == null).stream())
        .forEach(taken -> values[taken.index()] = taken.storedIn(row));
    return model.build(values, root);
  }

  private boolean hasKey(T root) {
    return key.stream().allMatch(part -> part.valueIn(root) != null);
  }

  private Object keyOf(T object) {
    return key.stream().map(part -> comparable(part, part.storedIn(object))).toList();
  }

  private static @Nullable Object comparable(Property part, @Nullable Object stored) {
    return stored instanceof BigDecimal number
        ? number.stripTrailingZeros()
        : stored instanceof byte[] ? part.type().kind().format(stored) : stored;
  }
}
