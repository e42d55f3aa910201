package dev.sluice.graph;

import dev.sluice.mapping.Getter;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Holds one instance for each row, finds what has changed in them, and saves it all at once. It is
 * made by {@code Database.unitOfWork} for one task, holds no connection, and may be used from
 * several threads.
 *
 * <p>A mutable object is changed in place. A record is changed by {@link #replace}; its earlier
 * copies still stand for it in the other methods, and {@link #current} gives the latest.
 */
public interface UnitOfWork {
  /** How a unit treats what it holds. */
  enum Option {
    /**
     * A row that is read again overwrites the object held, unsaved changes included. Otherwise that
     * is kept.
     */
    REFRESH,
    /** Nothing can be added, replaced, linked, deleted or saved. */
    READ_ONLY
  }

  /**
   * The object with that key, from memory or else the database. Concurrent calls share one query.
   */
  <T> Mono<T> find(Class<T> type, Object key);

  /** As {@link #find}, by the values of an alternate key's properties. */
  <T> Mono<T> findBy(Class<T> type, Map<String, ?> alternateKey);

  /** As {@link #find}, or else {@link #add}s a new object, which must have that key. */
  <T> Mono<T> getOrCreate(Class<T> type, Object key, Supplier<? extends T> create);

  /**
   * Holds the objects of a query, with those in their relations, and emits the instances that it
   * holds.
   */
  <T> Flux<T> attach(Publisher<T> objects);

  /**
   * Reads an object's row again, dropping its unsaved changes. If the row is gone, evicts it and is
   * empty.
   */
  <T> Mono<T> reload(T object);

  /**
   * The latest form of a held object: for a record, the copy with its changes and generated key.
   */
  <T> T current(T object);

  /** The held objects of a class and its subclasses, without those that are to be deleted. */
  <T> List<T> held(Class<T> type);

  /**
   * Holds a new object, to be inserted, and links it to those in its relations, holding them too.
   */
  <T> T add(T object);

  /**
   * Holds {@code changed} in place of the {@link #current} form of an object. The key must stay the
   * same.
   */
  <T> T replace(T held, T changed);

  /** Marks a held object to be deleted. */
  void delete(Object object);

  /** Relates two held objects, and updates the relations that are loaded on both sides. */
  <T> void link(T owner, Getter<T, ?> relation, Object target);

  /** The reverse of {@link #link}. It deletes neither object. */
  <T> void unlink(T owner, Getter<T, ?> relation, Object target);

  /** Whether {@link #saveAll} would write an object's row. */
  boolean isDirty(Object object);

  /** Forgets an object and its unsaved changes. */
  void evict(Object object);

  /** Forgets everything. */
  void clear();

  /**
   * Writes inserts, changed columns, link changes and deletes, in dependency order, batched, in one
   * transaction, checking versions. After an error or a cancellation the unit is as it was, and can
   * be saved again. But if it succeeds within a transaction that then rolls back, the unit is of no
   * more use; after one of Sluice's own it refuses to save.
   */
  Mono<Void> saveAll();
}
