package dev.sluice.query;

import dev.sluice.mapping.Getter;
import dev.sluice.mapping.PropertyName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Which rows a query means. Start from a {@link Field}.
 *
 * @param <T> the mapped class
 */
public final class Condition<T> {
  private final Clause clause;

  Condition(Clause clause) {
    this.clause = clause;
  }

  /** Matches every row: the explicit word that updating or deleting a whole table needs. */
  public static <T> Condition<T> everyRow() {
    return new Condition<>(new Clause.Junction(true, List.of()));
  }

  /** Each named property equals its value, as by {@link Field#named}. The map must not be empty. */
  public static <T> Condition<T> matching(Map<String, ?> values) {
    return values.entrySet().stream()
        .map(entry -> Field.<T>named(entry.getKey()).eq(entry.getValue()))
        .reduce(Condition::and)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "No property to match was given. To mean all rows, use Condition.everyRow()."));
  }

  /** An SQL expression over the table's columns, whose {@code :name} parameters are bound. */
  public static <T> Condition<T> sql(String expression, Map<String, ?> values) {
    return new Condition<>(
        new Clause.Fragment(expression, Collections.unmodifiableMap(new HashMap<>(values))));
  }

  /** Some object in a list of related ones matches. */
  public static <T, R> Condition<T> anyOf(
      Getter<T, ? extends List<R>> relation, Condition<? super R> condition) {
    return new Condition<>(new Clause.Related(PropertyName.of(relation).name(), condition.clause));
  }

  /** There is a related object, and it matches. */
  public static <T, R> Condition<T> whose(Getter<T, R> relation, Condition<? super R> condition) {
    return new Condition<>(new Clause.Related(PropertyName.of(relation).name(), condition.clause));
  }

  /** Both this and the other. */
  public Condition<T> and(Condition<? super T> other) {
    return join(true, other.clause);
  }

  /** This or the other. */
  public Condition<T> or(Condition<? super T> other) {
    return join(false, other.clause);
  }

  /** The opposite. As in SQL, a comparison with a null column stays unmatched. */
  public Condition<T> not() {
    return new Condition<>(new Clause.Not(clause));
  }

  /** What it is made of. */
  public Clause clause() {
    return clause;
  }

  /** Keeps a long chain flat, so that its depth never troubles a parser. */
  private Condition<T> join(boolean all, Clause other) {
    List<Clause> parts =
        new ArrayList<>(
            clause instanceof Clause.Junction same && same.all() == all
                ? same.parts()
                : List.of(clause));
    parts.add(other);
    return new Condition<>(new Clause.Junction(all, List.copyOf(parts)));
  }
}
