package dev.sluice.sql;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Syntax;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.ValueType;
import dev.sluice.mapping.internal.members.Containers;
import dev.sluice.mapping.internal.members.Members;
import dev.sluice.query.internal.Term;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A place in a statement, in which terms are written as SQL. This writes those that mean the same
 * anywhere; a subclass writes those that depend on whether the place is about a row or a group.
 */
abstract sealed class TermWriter permits RowTermWriter, GroupTermWriter {
  private static final SqlType TEXT = SqlType.of(Kind.TEXT);

  final SqlText sql;
  final Syntax syntax;

  TermWriter(SqlText sql) {
    this.sql = sql;
    this.syntax = sql.environment().syntax();
  }

  /** A term that this place has a meaning of its own for, or else null. */
  abstract @Nullable Operand own(Term term);

  /** The rows that this place is about. */
  abstract RowTermWriter rows();

  /** A value to compare, order by or select. */
  final Operand value(Term term) {
    Operand value = write(term);
    return value.require(
        value.type().kind() != Kind.BLOB, "is a Binary, which can only be tested for null.");
  }

  /** That all of those hold. */
  final String all(List<Term> conditions) {
    return junction(true, conditions);
  }

  /** A term that goes with another: a caller's value takes the other's conversion. */
  final Operand beside(Operand other, Term term) {
    if (term instanceof Term.Value given) {
      SqlType type = other.values().sqlType();
      return new Operand(
          sql.marker(other.subject(), type, other.storeToCompare(given)),
          type,
          other.values(),
          false,
          "?");
    } else if (term instanceof Term.Stored stored) {
      return new Operand(
          sql.marker(other.subject(), stored.type(), stored.value()),
          stored.type(),
          other.values(),
          false,
          "?");
    }
    Operand value = value(term).requireStoredLike(other);
    // Text meets an enum type of the database only through a cast.
    return Objects.equals(value.type().enumType(), other.type().enumType())
        ? value
        : value.as(
            syntax.typed(
                syntax.typed(value.sql(), new SqlType(Kind.TEXT, value.type().array(), null)),
                other.type()));
  }

  final String comparable(Operand value) {
    return syntax.comparable(value.sql(), value.type());
  }

  private Operand write(Term term) {
    Operand own = own(term);
    if (own != null) {
      return own;
    } else if (term instanceof Term.Value given) {
      ValueType type = sql.typeOf(given.value(), "A value in an expression");
      String marker =
          sql.marker("an expression", type.sqlType(), type.store(given.value(), "A value"));
      return new Operand(syntax.typed(marker, type.sqlType()), type.sqlType(), type, false, "?");
    } else if (term instanceof Term.Arithmetic arithmetic) {
      return new Functions(this).arithmetic(arithmetic);
    } else if (term instanceof Term.Call call) {
      return new Functions(this).call(call);
    } else if (term instanceof Term.Retyped retyped) {
      Operand number = value(retyped.number()).requireNumber();
      return new Operand(
          number.sql(),
          number.type(),
          valueType(retyped.type()),
          number.nullable(),
          number.subject().toString());
    } else if (term instanceof Term.Fragment fragment) {
      ValueType type = valueType(fragment.type());
      return new Operand(fragment(fragment), type.sqlType(), type, true, "an SQL fragment");
    } else if (term instanceof Term.Summary summary) {
      return new Subselect(rows(), summary.rows()).summary(summary.aggregate());
    }
    Term.Listing listing = (Term.Listing) term;
    return new Subselect(rows(), listing.rows()).listing(listing.value());
  }

  final String condition(Term term) {
    if (term instanceof Term.Compare compare) {
      Operand left = value(compare.left());
      Operand right = beside(left, compare.right());
      boolean bound =
          compare.right() instanceof Term.Value || compare.right() instanceof Term.Stored;
      return comparable(left)
          + " "
          + compare.operator()
          + " "
          + (bound ? right.sql() : comparable(right));
    } else if (term instanceof Term.Junction junction) {
      return junction(junction.all(), junction.operands());
    } else if (term instanceof Term.Not not) {
      return "NOT (" + condition(not.operand()) + ")";
    } else if (term instanceof Term.IsNull test) {
      String operand = write(test.operand()).sql();
      return test.inKeyOrder() ? syntax.isNullInKeyOrder(operand) : operand + " IS NULL";
    } else if (term instanceof Term.In in) {
      return in(in);
    } else if (term instanceof Term.Like like) {
      Operand text = value(like.operand());
      return syntax.like(
          text(text), sql.marker(text.subject(), TEXT, like.pattern()), like.ignoreCase());
    } else if (term instanceof Term.Overlaps overlaps) {
      return overlaps(overlaps);
    } else if (term instanceof Term.InRows in) {
      return new Subselect(rows(), in.rows()).has(value(in.operand()), in.value(), in.exists());
    } else if (term instanceof Term.Exists exists) {
      Operand own = own(term);
      return own != null ? own.sql() : new Subselect(rows(), exists.rows()).exists();
    }
    return fragment((Term.Fragment) term);
  }

  /** An enum type of the database has no functions of text. */
  final String text(Operand text) {
    text.requireText();
    return text.values().javaType().isEnum() ? "CAST(" + text.sql() + " AS VARCHAR)" : text.sql();
  }

  private String junction(boolean all, List<Term> parts) {
    if (parts.size() < 2) {
      return !parts.isEmpty() ? condition(parts.get(0)) : all ? "TRUE" : "FALSE";
    }
    StringJoiner joined = new StringJoiner(all ? " AND " : " OR ", "(", ")");
    parts.forEach(part -> joined.add(condition(part)));
    return joined.toString();
  }

  private String in(Term.In in) {
    if (in.values().isEmpty()) {
      // It is still checked. Its values stay bound, so it stays in the text.
      return "(" + value(in.operand()).sql() + " IS NULL AND FALSE)";
    }
    Operand operand = value(in.operand());
    if (operand.type().array()) {
      return in.values().stream()
          .map(value -> operand.sql() + " = " + beside(operand, value).sql())
          .collect(joining(" OR ", "(", ")"));
    }
    List<@Nullable Object> values = new ArrayList<>(in.values().size());
    in.values().forEach(value -> values.add(operand.storeToCompare(value)));
    return sql.in(operand.subject(), comparable(operand), operand.values().sqlType(), values);
  }

  private String overlaps(Term.Overlaps overlaps) {
    Operand array = value(overlaps.operand());
    array.require(array.type().array(), "is not an array, a list or a set, so it has no elements.");
    Class<?> type = array.values().javaType();
    List<Object> elements = overlaps.elements();
    Object stored =
        array.values().sqlType().array()
            ? array.store(new Term.Value(holding(type, elements, array), false))
            : elements.stream().map(each -> array.store(new Term.Value(each, false))).toArray();
    return syntax.overlaps(
        array.sql(), sql.marker(array.subject(), array.type(), stored), array.type());
  }

  /** Elements in the kind of container that a property converts. */
  private static Object holding(Class<?> type, List<Object> elements, Operand property) {
    if (!type.isArray()) {
      return Containers.of(type, elements);
    }
    Object array = Array.newInstance(type.getComponentType(), elements.size());
    for (int i = 0; i < elements.size(); i++) {
      property.require(
          Members.box(type.getComponentType()).isInstance(elements.get(i)),
          "holds elements of another type than the one given.");
      Array.set(array, i, elements.get(i));
    }
    return array;
  }

  private String fragment(Term.Fragment fragment) {
    int start = sql.length();
    NamedSql.of(fragment.sql(), rows().alias).writeTo(sql, fragment.values(), null);
    return "(" + sql.cut(start) + (fragment.sql().contains("--") ? "\n)" : ")");
  }

  private ValueType valueType(Class<?> type) {
    return sql.environment()
        .mappings()
        .valueType(type)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "An expression cannot be read as "
                        + type.getName()
                        + ". Register a Converter for it."));
  }
}
