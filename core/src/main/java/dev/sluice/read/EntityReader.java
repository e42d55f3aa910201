package dev.sluice.read;

import dev.sluice.query.Condition;
import java.util.Map;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads the objects of one table or view.
 *
 * @param <T> the mapped class
 * @param <K> its key
 */
public interface EntityReader<T, K> extends Including<T, EntityReader<T, K>> {
  /** The object with that key, or empty if there is none. */
  Mono<T> find(K key);

  /**
   * An object for each key that has a row, in the order of the keys, with one statement for each
   * chunk of them. A key that is repeated gives an object each time.
   */
  Flux<T> findByKeys(Publisher<? extends K> keys);

  /** A query with no condition yet. */
  Query<T, K> query();

  /** A query for the rows that match. */
  default Query<T, K> where(Condition<? super T> condition) {
    return query().where(condition);
  }

  /** A query for the rows whose named properties equal these values. */
  default Query<T, K> where(Map<String, ?> values) {
    return where(Condition.<T>matching(values));
  }
}
