package dev.sluice.query;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.sluice.mapping.Getter;
import dev.sluice.mapping.internal.members.PropertyName;
import dev.sluice.query.internal.Term;
import dev.sluice.query.internal.Term.Aggregate;
import dev.sluice.query.internal.Term.Call;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Fields that the database works out: functions, aggregates, and questions about related rows. */
public final class Expressions {
  private Expressions() {}

  /** A value that is the same in every row. It is bound as a parameter. */
  public static <T, V> Field<T, V> value(V value) {
    return new Field<>(null, "?", new Term.Value(requireNonNull(value), false));
  }

  /** SQL of your own that gives a value of that class, as in {@link Condition#sql}. */
  public static <T, V> Field<T, V> sql(Class<V> type, String expression, Map<String, ?> values) {
    return new Field<>(
        null,
        "sql(...)",
        new Term.Fragment(expression, Collections.unmodifiableMap(new HashMap<>(values)), type));
  }

  /** The text in lower case. */
  public static <T> Field<T, String> lower(Field<T, String> field) {
    return call(Call.Function.LOWER, field);
  }

  /** The text in upper case. */
  public static <T> Field<T, String> upper(Field<T, String> field) {
    return call(Call.Function.UPPER, field);
  }

  /** The number of characters. */
  public static <T> Field<T, Integer> length(Field<T, String> field) {
    return call(Call.Function.LENGTH, field);
  }

  /** One text after the other, or null if either is. */
  public static <T> Field<T, String> concat(
      Field<T, String> first, Field<? super T, String> second) {
    return call(Call.Function.CONCAT, first, second);
  }

  /** The field, or where it is null the other. */
  public static <T, V> Field<T, V> coalesce(Field<T, V> field, Field<? super T, V> other) {
    return call(Call.Function.COALESCE, field, other);
  }

  /** The field, or where it is null that value. */
  public static <T, V extends Comparable<? super V>> Field<T, V> coalesce(
      Field<T, V> field, V otherwise) {
    return call(Call.Function.COALESCE, field, value(otherwise));
  }

  /** Whether a row matches, which is never null. */
  public static <T> Field<T, Boolean> matches(Condition<T> condition) {
    return new Field<>(
        null, "matches(...)", new Call(Call.Function.MATCHES, List.of(where(condition))));
  }

  /** The number of rows in a group. */
  public static <T> Field<T, Long> count() {
    return new Field<>(null, "count()", new Aggregate(Aggregate.Statistic.COUNT, null));
  }

  /** The number of rows in a group in which the field is not null. */
  public static <T> Field<T, Long> count(Field<T, ?> field) {
    return aggregate(Aggregate.Statistic.COUNT, field);
  }

  /** The number of different values in a group, other than null. */
  public static <T> Field<T, Long> countDistinct(Field<T, ?> field) {
    return aggregate(Aggregate.Statistic.COUNT_DISTINCT, field);
  }

  /** The sum of a group, which cannot overflow; zero if there is nothing to add. */
  public static <T> Field<T, BigDecimal> sum(Field<T, ? extends Number> field) {
    return aggregate(Aggregate.Statistic.SUM, field);
  }

  /** The mean of a group, or null if it has no value. */
  public static <T> Field<T, Double> avg(Field<T, ? extends Number> field) {
    return aggregate(Aggregate.Statistic.AVG, field);
  }

  /** The smallest value of a group, or null if it has none. */
  public static <T, V> Field<T, V> min(Field<T, V> field) {
    return aggregate(Aggregate.Statistic.MIN, field);
  }

  /** The largest value of a group, or null if it has none. */
  public static <T, V> Field<T, V> max(Field<T, V> field) {
    return aggregate(Aggregate.Statistic.MAX, field);
  }

  /** The number of objects in a relation, as in {@code count(Album::tracks)}. */
  public static <T, R> Field<T, Long> count(Getter<T, ? extends Collection<R>> relation) {
    return count(relation, Condition.everyRow());
  }

  /** The number of objects in a relation that match. */
  public static <T, R> Field<T, Long> count(
      Getter<T, ? extends Collection<R>> relation, Condition<? super R> condition) {
    return over(relation, count(), condition);
  }

  /** Whether some object in a relation matches. */
  public static <T, R> Field<T, Boolean> any(
      Getter<T, ? extends Collection<R>> relation, Condition<? super R> condition) {
    return across(
        "any",
        relation,
        condition,
        rows -> new Call(Call.Function.MATCHES, List.of(new Term.Exists(rows))));
  }

  /** An aggregate of the objects in a relation, as in {@code over(Album::tracks, sum(...))}. */
  public static <T, R, V> Field<T, V> over(
      Getter<T, ? extends Collection<R>> relation, Field<? super R, V> aggregate) {
    return over(relation, aggregate, Condition.everyRow());
  }

  /** An aggregate of the objects in a relation that match. */
  public static <T, R, V> Field<T, V> over(
      Getter<T, ? extends Collection<R>> relation,
      Field<? super R, V> aggregate,
      Condition<? super R> condition) {
    return across(
        aggregate + " over ", relation, condition, rows -> summary(rows, Term.of(aggregate)));
  }

  /** One field of each object in a relation, smallest first and without nulls. */
  public static <T, R, V> Field<T, List<V>> list(
      Getter<T, ? extends Collection<R>> relation, Field<? super R, V> field) {
    return across(
        "list", relation, Condition.everyRow(), rows -> new Term.Listing(rows, Term.of(field)));
  }

  /**
   * The one value of a subquery of an aggregate, such as {@code
   * avg(field(Track::bytes)).where(...)}.
   */
  public static <T, V> Field<T, V> scalar(Subquery<V> subquery) {
    Term.Rows rows = new Term.TableRows(subquery.rows.type(), subquery.rows.where().orEveryRow());
    return new Field<>(null, "scalar(...)", summary(rows, subquery.value));
  }

  private static Term summary(Term.Rows rows, Term aggregate) {
    if (!aggregate.aggregates()) {
      throw new IllegalArgumentException(
          "Several rows give one value only through an aggregate, such as max or count.");
    }
    return new Term.Summary(rows, aggregate);
  }

  private static <T, V> Field<T, V> across(
      String name,
      Getter<T, ?> relation,
      Condition<?> condition,
      Function<Term.Rows, Term> question) {
    PropertyName property = PropertyName.of(relation);
    return new Field<>(
        property.owner(),
        name + "(" + property.name() + ")",
        question.apply(new Term.RelatedRows(property.name(), where(condition))));
  }

  private static <T, V> Field<T, V> call(Call.Function function, Field<?, ?>... arguments) {
    return of(function, new Call(function, Stream.of(arguments).map(Term::of).toList()), arguments);
  }

  private static <T, V> Field<T, V> aggregate(Aggregate.Statistic function, Field<?, ?> argument) {
    return of(function, new Aggregate(function, Term.of(argument)), argument);
  }

  private static <T, V> Field<T, V> of(Enum<?> function, Term term, Field<?, ?>... arguments) {
    String name = function.name().toLowerCase(Locale.ROOT);
    return new Field<>(
        arguments[0].owner().orElse(null),
        Stream.of(arguments).map(Field::name).collect(joining(", ", name + "(", ")")),
        term);
  }

  private static Term where(Condition<?> condition) {
    return Term.of(condition).orEveryRow();
  }
}
