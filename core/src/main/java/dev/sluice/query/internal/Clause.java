package dev.sluice.query.internal;

import dev.sluice.mapping.SqlType;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The parts that a {@link Condition} is made of, for whoever renders it. */
public sealed interface Clause {
  /** A clause as its user sees it. */
  record Whole<T>(Clause clause) implements Condition<T> {}

  static Clause of(Condition<?> condition) {
    return ((Whole<?>) condition).clause();
  }

  /** Keeps a long chain flat, so that its depth never troubles a parser. */
  default Clause join(boolean all, Clause other) {
    List<Clause> parts =
        new ArrayList<>(
            this instanceof Junction same && same.all() == all ? same.parts() : List.of(this));
    parts.add(other);
    return new Junction(all, List.copyOf(parts));
  }

  /**
   * A comparison with a value.
   *
   * @param field its subject
   * @param operator an SQL comparison operator
   * @param value what it is compared with
   */
  record Compare(Field<?, ?> field, String operator, Object value) implements Clause {
    /** Checks the operator, which becomes SQL text. */
    public Compare {
      if (!List.of("=", "<>", "<", "<=", ">", ">=").contains(operator)) {
        throw new IllegalArgumentException("Not a comparison operator.");
      }
    }
  }

  /**
   * A null test.
   *
   * @param field its subject
   */
  record IsNull(Field<?, ?> field) implements Clause {}

  /**
   * A null test for rows that are to be found through the key's index.
   *
   * @param field its subject
   */
  record NullInKeyOrder(Field<?, ?> field) implements Clause {}

  /**
   * A comparison with a value that was read from the column, and goes back unconverted.
   *
   * @param field its subject
   * @param operator an SQL comparison operator
   * @param type the value's type
   * @param value what it is compared with
   */
  record CompareStored(Field<?, ?> field, String operator, SqlType type, Object value)
      implements Clause {}

  /**
   * Membership of a list.
   *
   * @param field its subject
   * @param values the list, perhaps empty
   */
  record In(Field<?, ?> field, List<Object> values) implements Clause {}

  /**
   * A text match.
   *
   * @param field its subject
   * @param pattern a {@code LIKE} pattern whose escape character is {@code !}
   * @param ignoreCase whether case is ignored
   */
  record Like(Field<?, ?> field, String pattern, boolean ignoreCase) implements Clause {}

  /**
   * A match with rows of another table.
   *
   * @param field its subject
   * @param other the field of the other table that must equal it
   * @param where which rows of the other table count
   * @param exists whether to ask with {@code EXISTS} or with {@code IN}
   */
  record InTable(Field<?, ?> field, Field<?, ?> other, Clause where, boolean exists)
      implements Clause {}

  /**
   * That some related row matches.
   *
   * @param relation the relation's name
   * @param where which related rows count
   */
  record Related(String relation, Clause where) implements Clause {}

  /**
   * The caller's own SQL.
   *
   * @param sql a boolean expression with named parameters
   * @param values the parameters
   */
  record Fragment(String sql, Map<String, ?> values) implements Clause {}

  /**
   * All of several clauses, or any of them.
   *
   * @param all true for {@code AND}, which with no parts matches everything
   * @param parts the clauses
   */
  record Junction(boolean all, List<Clause> parts) implements Clause {}

  /**
   * A negation.
   *
   * @param clause what is negated
   */
  record Not(Clause clause) implements Clause {}
}
