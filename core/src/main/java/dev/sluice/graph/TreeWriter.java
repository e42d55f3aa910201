package dev.sluice.graph;

import dev.sluice.query.Field;
import java.util.List;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/**
 * Writes objects together with their relations. Each call is one transaction, with a few statements
 * for each table and chunk.
 *
 * <p>Owned children are inserted, updated and deleted with their parent. Of other related objects
 * only the links change, except that one whose key is yet to be generated is inserted. A relation
 * that is null is left alone.
 *
 * @param <T> the class at the root
 */
public interface TreeWriter<T> {
  /**
   * Inserts a tree, and emits it as stored. Generated keys flow into the foreign keys that refer to
   * them.
   */
  Mono<T> insertTree(T root);

  /** As {@link #insertTree}, and emits how many roots. */
  Mono<Long> insertTrees(Publisher<? extends T> roots);

  /**
   * Makes the stored tree equal to this one, and emits it: updates the root and changed children,
   * inserts new ones, and deletes those that were dropped.
   */
  Mono<T> updateTree(T root);

  /** As {@link #updateTree}, and emits how many roots. */
  Mono<Long> updateTrees(Publisher<? extends T> roots);

  /**
   * Writes each root that has a row as {@link #updateTrees} does, and any other as {@link
   * #insertTrees} does, and emits how many roots. A related object with no primary key is matched
   * by an alternate key, and an object with no version overwrites its row.
   */
  default Mono<Long> mergeTrees(Publisher<? extends T> roots) {
    throw new UnsupportedOperationException("This writer cannot merge.");
  }

  /**
   * As {@link #mergeTrees}, finding roots by this key. A row that is found keeps its primary key.
   */
  default Mono<Long> mergeTreesBy(
      List<? extends Field<? super T, ?>> key, Publisher<? extends T> roots) {
    throw new UnsupportedOperationException("This writer cannot merge.");
  }

  /**
   * Deletes an object with all that it owns in the database, loaded or not, and emits whether it
   * was there.
   */
  Mono<Boolean> deleteTree(T root);

  /** As {@link #deleteTree}, and emits how many roots there were. */
  Mono<Long> deleteTrees(Publisher<? extends T> roots);

  /**
   * A writer that follows relations only this many steps from the root; 0 writes the root alone.
   */
  TreeWriter<T> toDepth(int depth);
}
