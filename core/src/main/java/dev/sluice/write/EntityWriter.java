package dev.sluice.write;

import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import dev.sluice.mapping.Binary;
import dev.sluice.query.Field;
import java.util.List;
import java.util.function.LongFunction;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Writes the objects of one table.
 *
 * <p>Each call is atomic, whatever its size: outside a transaction a {@code Mono} emits only after
 * the commit, and an error or a cancellation stores nothing. A batch gives the result of its rows
 * applied in order, and its errors name positions counted from 0. Objects given are never changed;
 * what is returned is a new object that holds what is now stored.
 *
 * @param <T> the mapped class
 * @param <K> its key
 */
public interface EntityWriter<T, K> {
  /**
   * Adds a row. A null key is generated, and a key that is taken is a {@link
   * DuplicateKeyException}.
   */
  Mono<T> insert(T object);

  /** As {@link #insert}, and emits how many. */
  Mono<Long> insertAll(Publisher<? extends T> objects);

  /**
   * As {@link #insertAll}, emitting each stored object in input order. They are emitted before the
   * commit, which completion signals: cancelling, as {@code take} and {@code next} do, stores
   * nothing.
   */
  Flux<T> insertAllReturning(Publisher<? extends T> objects);

  /**
   * Adds a row unless one has its key, and is empty if one has. Where the key is yet to be
   * generated, the first alternate key decides.
   */
  Mono<T> insertIfAbsent(T object);

  /** As {@link #insertIfAbsent}, and emits how many were added. */
  Mono<Long> insertAllIfAbsent(Publisher<? extends T> objects);

  /**
   * Changes the row with the object's key. A missing row is a {@link NotFoundException}, and one of
   * another version a {@link StaleException}.
   */
  Mono<T> update(T object);

  /** As {@link #update}, and emits how many. */
  Mono<Long> updateAll(Publisher<? extends T> objects);

  /** As {@link #update}, for the row that has {@code oldKey}, which takes the object's key. */
  Mono<T> updateKey(K oldKey, T object);

  /** As {@link #updateKey}, and emits how many. */
  Mono<Long> updateKeys(Publisher<Change<K, T>> changes);

  /**
   * As {@link #update}, but only if each column still holds what {@code original} does, nulls
   * included; otherwise it is a {@link StaleException}. {@link Binary} content is not compared.
   */
  Mono<T> updateIfUnchanged(T original, T changed);

  /** As {@link #updateIfUnchanged}, and emits how many. */
  Mono<Long> updateAllIfUnchanged(Publisher<Change<T, T>> changes);

  /**
   * Updates the row with the object's key, or else inserts one. A version is checked unless it is
   * null.
   */
  Mono<T> upsert(T object);

  /** As {@link #upsert}, and emits how many. */
  Mono<Long> upsertAll(Publisher<? extends T> objects);

  /** As {@link #upsertAll}, emitting each stored object as {@link #insertAllReturning} does. */
  default Flux<T> upsertAllReturning(Publisher<? extends T> objects) {
    throw new UnsupportedOperationException(
        getClass().getName() + " does not have upsertAllReturning.");
  }

  /**
   * Removes the row with the object's key, and emits whether there was one. A row of another
   * version is a {@link StaleException}.
   */
  Mono<Boolean> delete(T object);

  /** As {@link #delete}, and emits how many rows there were. */
  Mono<Long> deleteAll(Publisher<? extends T> objects);

  /** Removes the row with that key, whatever its version, and emits whether there was one. */
  Mono<Boolean> deleteByKey(K key);

  /** As {@link #deleteByKey}, and emits how many rows there were. */
  Mono<Long> deleteByKeys(Publisher<? extends K> keys);

  /**
   * Writes a long or endless source, committing as it goes, and emits the progress after each
   * commit. It is not atomic: after a {@link LoadFailedException} or a cancellation, earlier
   * commits stay. On resuming, the rows that are done are read from the source again and passed
   * over.
   */
  Flux<LoadProgress> load(Publisher<? extends T> objects, LoadOptions<T> options);

  /**
   * As {@link #load}, for a source that can itself start after the number of rows that are done.
   */
  Flux<LoadProgress> loadFrom(
      LongFunction<? extends Publisher<? extends T>> source, LoadOptions<T> options);

  /**
   * Forgets a load's checkpoint, so that it starts from its first row, and emits whether there was
   * one.
   */
  Mono<Boolean> clearCheckpoint(String name);

  /**
   * A writer that, in a row that exists, sets only these fields, its version and its update time.
   */
  EntityWriter<T, K> only(List<? extends Field<? super T, ?>> fields);

  /** As {@link #only(List)}, for one field. */
  default EntityWriter<T, K> only(Field<? super T, ?> field) {
    return only(List.of(field));
  }

  /**
   * A writer that finds an object's row by this alternate key, and leaves its primary key as it is.
   */
  EntityWriter<T, K> by(List<? extends Field<? super T, ?>> alternateKey);

  /** As {@link #by(List)}, for a key of one field. */
  default EntityWriter<T, K> by(Field<? super T, ?> alternateKey) {
    return by(List.of(alternateKey));
  }
}
