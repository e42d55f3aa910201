package dev.sluice.query;

import dev.sluice.mapping.Getter;
import dev.sluice.mapping.internal.members.PropertyName;
import dev.sluice.query.internal.Clause;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Which rows a query means. Start from a {@link Field}.
 *
 * @param <T> the mapped class
 */
public sealed interface Condition<T> permits Clause.Whole {
  /** Matches every row: the explicit word that updating or deleting a whole table needs. */
  static <T> Condition<T> everyRow() {
    return new Clause.Whole<>(new Clause.Junction(true, List.of()));
  }

  /** Each named property equals its value, as by {@link Field#named}. The map must not be empty. */
  static <T> Condition<T> matching(Map<String, ?> values) {
    return values.entrySet().stream()
        .map(entry -> Field.<T>named(entry.getKey()).eq(entry.getValue()))
        .reduce(Condition::and)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "No property to match was given. To mean all rows, use Condition.everyRow()."));
  }

  /** An SQL expression over the table's columns, whose {@code :name} parameters are bound. */
  static <T> Condition<T> sql(String expression, Map<String, ?> values) {
    return new Clause.Whole<>(
        new Clause.Fragment(expression, Collections.unmodifiableMap(new HashMap<>(values))));
  }

  /** Some object in a list of related ones matches. */
  static <T, R> Condition<T> anyOf(
      Getter<T, ? extends List<R>> relation, Condition<? super R> condition) {
    return new Clause.Whole<>(
        new Clause.Related(PropertyName.of(relation).name(), Clause.of(condition)));
  }

  /** There is a related object, and it matches. */
  static <T, R> Condition<T> whose(Getter<T, R> relation, Condition<? super R> condition) {
    return new Clause.Whole<>(
        new Clause.Related(PropertyName.of(relation).name(), Clause.of(condition)));
  }

  /** Both this and the other. */
  default Condition<T> and(Condition<? super T> other) {
    return new Clause.Whole<>(Clause.of(this).join(true, Clause.of(other)));
  }

  /** This or the other. */
  default Condition<T> or(Condition<? super T> other) {
    return new Clause.Whole<>(Clause.of(this).join(false, Clause.of(other)));
  }

  /** The opposite. As in SQL, a comparison with a null column stays unmatched. */
  default Condition<T> not() {
    return new Clause.Whole<>(new Clause.Not(Clause.of(this)));
  }
}
