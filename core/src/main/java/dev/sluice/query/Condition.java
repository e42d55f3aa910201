package dev.sluice.query;

import dev.sluice.mapping.Getter;
import dev.sluice.mapping.internal.members.PropertyName;
import dev.sluice.query.internal.Term;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Which rows a query means. Start from a {@link Field}.
 *
 * @param <T> the mapped class
 */
public sealed interface Condition<T> permits Term.Whole {
  /** Matches every row: the explicit word that updating or deleting a whole table needs. */
  static <T> Condition<T> everyRow() {
    return new Term.Whole<>(Term.everyRow());
  }

  /**
   * The condition for a value, or no restriction if the value is null. An absent condition drops
   * out of {@code and} and {@code or}, and makes {@code not}, {@link #anyOf}, {@link #whose} and a
   * subquery absent too. An update or a delete whose conditions are all absent is refused.
   */
  static <T, V> Condition<T> ifPresent(
      @Nullable V value, Function<? super V, Condition<T>> condition) {
    return value == null ? new Term.Whole<>(new Term.Absent()) : condition.apply(value);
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

  /**
   * An SQL expression whose {@code :name} parameters are bound. In it, {@code t} is the table of
   * {@code T}, wherever the condition is used.
   */
  static <T> Condition<T> sql(String expression, Map<String, ?> values) {
    return new Term.Whole<>(Term.of(Expressions.sql(Boolean.class, expression, values)));
  }

  /** Some object in a list of related ones matches. */
  static <T, R> Condition<T> anyOf(
      Getter<T, ? extends List<R>> relation, Condition<? super R> condition) {
    return related(relation, condition);
  }

  /** There is a related object, and it matches. */
  static <T, R> Condition<T> whose(Getter<T, R> relation, Condition<? super R> condition) {
    return related(relation, condition);
  }

  /** Both this and the other. */
  default Condition<T> and(Condition<? super T> other) {
    return new Term.Whole<>(Term.of(this).join(true, Term.of(other)));
  }

  /** This or the other. */
  default Condition<T> or(Condition<? super T> other) {
    return new Term.Whole<>(Term.of(this).join(false, Term.of(other)));
  }

  /** The opposite. As in SQL, a comparison with a null column stays unmatched. */
  default Condition<T> not() {
    return Term.of(this).isAbsent() ? this : new Term.Whole<>(new Term.Not(Term.of(this)));
  }

  private static <T> Condition<T> related(Getter<T, ?> relation, Condition<?> condition) {
    Term where = Term.of(condition);
    return new Term.Whole<>(
        where.isAbsent()
            ? where
            : new Term.Exists(new Term.RelatedRows(PropertyName.of(relation).name(), where)));
  }
}
