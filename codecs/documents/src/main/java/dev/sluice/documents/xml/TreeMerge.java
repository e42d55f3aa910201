package dev.sluice.documents.xml;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.query.Field;
import java.util.List;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Merges imported trees with the rows of a database.
 *
 * @param <T> the class at the root
 * @deprecated use {@link Store#mergeTrees} and {@link Store#mergeTreesBy}, which this calls
 */
@Deprecated
public final class TreeMerge<T> {
  private final Store<T, Void> store;
  private final List<? extends Field<? super T, ?>> key;

  private TreeMerge(Store<T, Void> store, List<? extends Field<? super T, ?>> key) {
    this.store = store;
    this.key = List.copyOf(key);
    // A key that is not unique is refused here, before anything is subscribed to.
    Mono<Long> unused = merge(Flux.empty());
  }

  /** A merge that finds the row of each root by its primary key. */
  public static <T> TreeMerge<T> into(Database db, Class<T> type) {
    return new TreeMerge<>(
        db.store(type),
        db.mappings().model(type).key().stream().map(part -> Field.<T>named(part.name())).toList());
  }

  /** A merge that finds rows by this alternate key. A row that is found keeps its primary key. */
  public TreeMerge<T> by(List<? extends Field<? super T, ?>> alternateKey) {
    return new TreeMerge<>(store, alternateKey);
  }

  /** As {@link #by(List)}, for a key of one field. */
  public TreeMerge<T> by(Field<? super T, ?> alternateKey) {
    return by(List.of(alternateKey));
  }

  /** Merges in one transaction, and emits how many roots there were. */
  public Mono<Long> merge(Publisher<? extends T> roots) {
    return store.mergeTreesBy(key, roots);
  }
}
