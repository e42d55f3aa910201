package dev.sluice.query.internal;

import dev.sluice.mapping.SqlType;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The one tree of which conditions, orderings, assignments and projections are made. */
public sealed interface Term {

  static Term everyRow() {
    return new Junction(true, List.of());
  }

  /** A term as the user of a condition sees it. */
  record Whole<T>(Term term) implements Condition<T> {}

  static Term of(Condition<?> condition) {
    return ((Whole<?>) condition).term();
  }

  static Term of(Field<?, ?> field) {
    return FieldTerms.of(field);
  }

  /** A property of the table itself. */
  static Term column(String name) {
    return new Column(null, name, false);
  }

  /** The terms within this one that are about the same row. */
  default List<Term> operands() {
    return List.of();
  }

  /** Whether it is about a group of rows. */
  default boolean aggregates() {
    return this instanceof Aggregate || operands().stream().anyMatch(Term::aggregates);
  }

  /** Whether it looks at another table for each row. */
  default boolean reachesOut() {
    return this instanceof Exists
        || this instanceof InRows
        || this instanceof Summary
        || operands().stream().anyMatch(Term::reachesOut);
  }

  default boolean isAbsent() {
    return this instanceof Absent;
  }

  /** This condition, for a place in which having no filter means every row. */
  default Term orEveryRow() {
    return isAbsent() ? everyRow() : this;
  }

  /** Keeps a long chain flat, so that its depth never troubles a parser. */
  default Term join(boolean all, Term other) {
    if (isAbsent() || other.isAbsent()) {
      return isAbsent() ? other : this;
    }
    List<Term> parts =
        new ArrayList<>(
            this instanceof Junction same && same.all() == all ? same.operands() : List.of(this));
    parts.add(other);
    return new Junction(all, List.copyOf(parts));
  }

  /**
   * A property.
   *
   * @param owner the class that it was named on, if that is known
   * @param mayCross whether its path may lead through relations, which one from a request must not
   */
  record Column(@Nullable Class<?> owner, String path, boolean mayCross) implements Term {}

  /**
   * A caller's value, converted like the term beside it, or else by its own class.
   *
   * @param parsed whether text stands for a value of another type
   */
  record Value(Object value, boolean parsed) implements Term {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Value that
          && parsed == that.parsed
          && Objects.deepEquals(value, that.value);
    }

    @Override
    public int hashCode() {
      return Arrays.deepHashCode(new Object[] {value});
    }
  }

  /** A value that was read from the database, and goes back unconverted. */
  record Stored(SqlType type, Object value) implements Term {}

  /** Two numbers, and one of {@code + - * /}. */
  record Arithmetic(Term left, char operator, Term right) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(left, right);
    }
  }

  /** A number that is read as another class. */
  record Retyped(Term number, Class<?> type) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(number);
    }
  }

  /** A function of values of one row. */
  record Call(Function function, List<Term> operands) implements Term {
    public enum Function {
      LOWER,
      UPPER,
      LENGTH,
      CONCAT,
      COALESCE,
      MATCHES
    }
  }

  /** A function of a group's values, or with no argument the number of its rows. */
  record Aggregate(Statistic function, @Nullable Term argument) implements Term {
    public enum Statistic {
      COUNT,
      COUNT_DISTINCT,
      SUM,
      AVG,
      MIN,
      MAX
    }
  }

  /** Rows of another table that meet a condition. */
  sealed interface Rows {
    Term where();
  }

  /** Those that a relation leads to. */
  record RelatedRows(String relation, Term where) implements Rows {}

  /** Any of a class's table. */
  record TableRows(Class<?> type, Term where) implements Rows {}

  /** An aggregate over other rows. */
  record Summary(Rows rows, Term aggregate) implements Term {}

  /** The values of other rows as a sorted list, without nulls. */
  record Listing(Rows rows, Term value) implements Term {}

  /** That there is such a row. */
  record Exists(Rows rows) implements Term {}

  /**
   * That one of those rows has the same value.
   *
   * @param exists whether to ask with {@code EXISTS} or with {@code IN}
   */
  record InRows(Term operand, Rows rows, Term value, boolean exists) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(operand);
    }
  }

  /** The caller's own SQL, with named parameters, and the class of its value. */
  record Fragment(String sql, Map<String, ?> values, Class<?> type) implements Term {}

  /** A comparison, whose operator becomes SQL text. */
  record Compare(Term left, String operator, Term right) implements Term {
    private static final Set<String> OPERATORS = Set.of("=", "<>", "<", "<=", ">", ">=");

    public Compare {
      if (!OPERATORS.contains(operator)) {
        throw new IllegalArgumentException("Not a comparison operator.");
      }
    }

    @Override
    public List<Term> operands() {
      return List.of(left, right);
    }
  }

  /**
   * A null test.
   *
   * @param inKeyOrder whether the rows are to be found through the key's index
   */
  record IsNull(Term operand, boolean inKeyOrder) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(operand);
    }
  }

  /** Membership of a list, which may be empty. */
  record In(Term operand, List<Value> values) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(operand);
    }
  }

  /** That an array has one of some elements. */
  record Overlaps(Term operand, List<Object> elements) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(operand);
    }
  }

  /** A match with a {@code LIKE} pattern whose escape character is {@code !}. */
  record Like(Term operand, String pattern, boolean ignoreCase) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(operand);
    }
  }

  /** All of several conditions, or any of them. */
  record Junction(boolean all, List<Term> operands) implements Term {}

  /** A negation. */
  record Not(Term operand) implements Term {
    @Override
    public List<Term> operands() {
      return List.of(operand);
    }
  }

  /** A filter that was not given. It drops out of whatever it is joined to. */
  record Absent() implements Term {}
}
