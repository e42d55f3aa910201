package dev.sluice.read;

import dev.sluice.mapping.Getter;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * A query whose rows become objects of another class, as an immutable value. A member of that class
 * is filled from the field that {@link #with} gives it, or else from the property or relation of
 * its name.
 *
 * @param <T> the mapped class
 * @param <R> what a row or a group becomes
 */
public interface Projection<T, R> extends Results<R> {
  /** Fills a member from a field. If any field is an aggregate, the rows make groups. */
  default <V> Projection<T, R> with(Getter<R, V> member, Field<? super T, V> value) {
    return with(Field.field(member), value);
  }

  /** As {@link #with(Getter, Field)}, for a member that is named in another way. */
  <V> Projection<T, R> with(Field<R, V> member, Field<? super T, V> value);

  /** As {@link Query#where}. */
  Projection<T, R> where(Condition<? super T> condition);

  /** As {@link Query#having}. */
  Projection<T, R> having(Condition<? super T> condition);

  /** As {@link Query#distinct}. */
  Projection<T, R> distinct();

  /** As {@link Query#orderBy(Order)}. */
  Projection<T, R> orderBy(Order<? super T> order);

  /** As {@link Query#limit}. */
  Projection<T, R> limit(long rows);

  /** As {@link Query#offset}. */
  Projection<T, R> offset(long rows);

  /** How many objects {@link #all} would give. */
  Mono<Long> count();

  /** As {@link Query#page(int)}. */
  default Mono<Page<R>> page(int size) {
    return page(size, null);
  }

  /** As {@link Query#page(int, String)}. Groups cannot be read in such pages. */
  Mono<Page<R>> page(int size, @Nullable String token);

  /** As {@link Query#pageAt}. */
  Mono<NumberedPage<R>> pageAt(int number, int size);
}
