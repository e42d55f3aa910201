package dev.sluice.read;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.query.Assignment;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * A query on one table, as an immutable value: each step returns a new one.
 *
 * @param <T> the mapped class
 * @param <K> its key
 */
public interface Query<T, K> extends Results<T>, Including<T, Query<T, K>> {
  /** Narrows to the rows that also match. */
  Query<T, K> where(Condition<? super T> condition);

  /**
   * Makes a group of the rows that agree in this field, and in those already grouped by. Only those
   * fields and aggregates can then be selected or ordered by.
   */
  default Query<T, K> groupBy(Field<? super T, ?> field) {
    throw unsupported();
  }

  /** Narrows to the groups that also match. */
  default Query<T, K> having(Condition<? super T> condition) {
    throw unsupported();
  }

  /** Gives each different result once. Only what is selected can then be ordered by. */
  default Query<T, K> distinct() {
    throw unsupported();
  }

  /** Orders by this, after any ordering that is already there. */
  Query<T, K> orderBy(Order<? super T> order);

  /** Orders by two things. */
  default Query<T, K> orderBy(Order<? super T> first, Order<? super T> second) {
    return orderBy(first).orderBy(second);
  }

  /** Orders by three things. */
  default Query<T, K> orderBy(
      Order<? super T> first, Order<? super T> second, Order<? super T> third) {
    return orderBy(first, second).orderBy(third);
  }

  /** Takes at most this many rows. */
  Query<T, K> limit(long rows);

  /** Skips this many rows. Deep into a table, {@link #page} is faster. */
  Query<T, K> offset(long rows);

  /** Locks the rows read until the transaction ends. Outside a transaction it is an error. */
  Query<T, K> forUpdate();

  /** As {@link #forUpdate}, passing over rows that others have locked. */
  Query<T, K> forUpdateSkipLocked();

  /** The first page, in the query's order and then by key. */
  default Mono<Page<T>> page(int size) {
    return page(size, null);
  }

  /**
   * The page after the one that gave the token, or the first if it is null. Rows added or removed
   * meanwhile shift nothing. A damaged token, or one of another ordering, is an {@link
   * InvalidInputException}.
   */
  Mono<Page<T>> page(int size, @Nullable String token);

  /**
   * The page of that number, from 0, in the query's order and then by key, with the total of all
   * pages.
   */
  default Mono<NumberedPage<T>> pageAt(int number, int size) {
    throw unsupported();
  }

  /** How many rows there are. */
  Mono<Long> count();

  /** Whether there is any row. */
  Mono<Boolean> exists();

  /** The keys of the rows. */
  Flux<K> keys();

  /** One column. A stream cannot carry null: in {@code all} it is an error, and elsewhere empty. */
  <V> Results<V> column(Field<? super T, V> field);

  /** The rows as a smaller class, whose properties have the names of some of these. */
  <R> Results<R> as(Class<R> projection);

  /** As {@link #as}, for a class whose members may also be worked out, or hold relations. */
  default <R> Projection<T, R> select(Class<R> projection) {
    throw unsupported();
  }

  /** The largest value, or empty if all are null or there is no row. */
  <V> Mono<V> max(Field<? super T, V> field);

  /** The smallest value, or empty if all are null or there is no row. */
  <V> Mono<V> min(Field<? super T, V> field);

  /** The sum, which cannot overflow; zero if there is nothing to add. */
  Mono<BigDecimal> sum(Field<? super T, ? extends Number> field);

  /**
   * Sets fields in the rows, atomically, and emits how many. It raises their version and sets their
   * update time. Without a condition it is refused; see {@link Condition#everyRow}.
   */
  Mono<Long> update(List<? extends Assignment<? super T>> assignments);

  /** As {@link #update(List)}, for one field. */
  default Mono<Long> update(Assignment<? super T> assignment) {
    return update(List.of(assignment));
  }

  /**
   * As {@link #update(List)}, emitting the rows as they are now stored, in no certain order. They
   * are held in memory, and committed before any is emitted.
   */
  default Flux<T> updateReturning(List<? extends Assignment<? super T>> assignments) {
    throw unsupported();
  }

  /** As {@link #updateReturning(List)}, for one field. */
  default Flux<T> updateReturning(Assignment<? super T> assignment) {
    return updateReturning(List.of(assignment));
  }

  /**
   * Deletes the rows, atomically, and emits how many. Without a condition it is refused; see {@link
   * Condition#everyRow}.
   */
  Mono<Long> delete();

  /**
   * As {@link #delete}, emitting the rows that there were, as {@link #updateReturning(List)} does.
   */
  default Flux<T> deleteReturning() {
    throw unsupported();
  }

  /**
   * Deletes the only row and emits whether there was one. If several match it deletes none, and
   * fails with a {@link TooManyRowsException}.
   */
  Mono<Boolean> deleteOne();

  private UnsupportedOperationException unsupported() {
    return new UnsupportedOperationException(
        getClass().getName() + " does not have this step of a query.");
  }
}
