package dev.sluice.sql;

import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.query.internal.Term;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** Writes arithmetic, functions and aggregates, so that every database gives the same value. */
record Functions(TermWriter scope) {
  /** Databases differ in how many places of a quotient they keep. */
  private static final String DECIMAL_QUOTIENT =
      "ROUND(CAST(%s AS NUMERIC(100, 40)) / CAST(%s AS NUMERIC(100, 40)), 20)";

  /** It is done in the widest type of its family, and read as the left side is. */
  Operand arithmetic(Term.Arithmetic term) {
    Operand left = scope.value(term.left()).requireNumber();
    Operand right =
        scope.value(left.isFloating() ? term.right() : exact(term.right())).requireNumber();
    Kind kind =
        left.isWholeNumber() && right.isWholeNumber()
            ? Kind.BIGINT
            : left.isFloating() || right.isFloating() ? Kind.DOUBLE : Kind.DECIMAL;
    String operator = " " + term.operator() + " ";
    String sql =
        kind == Kind.DECIMAL && term.operator() == '/'
            ? DECIMAL_QUOTIENT.formatted(left.sql(), right.sql())
            : "(" + widened(left, kind) + operator + widened(right, kind) + ")";
    return new Operand(
        sql,
        SqlType.of(kind),
        left.values(),
        left.nullable() || right.nullable(),
        "(" + left.subject() + operator + right.subject() + ")");
  }

  Operand call(Term.Call call) {
    List<Term> arguments = call.operands();
    if (call.function() == Term.Call.Function.MATCHES) {
      return Operand.of(
          "CASE WHEN " + scope.all(arguments) + " THEN TRUE ELSE FALSE END",
          Boolean.class,
          false,
          "matches(...)");
    }
    Operand first = scope.value(arguments.get(0));
    String name = named(call.function(), first.subject());
    return switch (call.function()) {
      case LENGTH ->
          Operand.of(
              "CHAR_LENGTH(" + scope.text(first) + ")", Integer.class, first.nullable(), name);
      case CONCAT -> {
        Operand second = scope.value(arguments.get(1));
        yield Operand.of(
            "(" + scope.text(first) + " || " + scope.text(second) + ")",
            String.class,
            first.nullable() || second.nullable(),
            name);
      }
      case COALESCE -> {
        Operand other = scope.beside(first, arguments.get(1));
        SqlType type =
            first.isWholeNumber() && !other.isWholeNumber() ? other.type() : first.type();
        yield new Operand(
            "COALESCE(" + first.sql() + ", " + other.sql() + ")",
            type,
            first.values(),
            first.nullable() && other.nullable(),
            name);
      }
      default ->
          Operand.of(
              call.function() + "(" + scope.text(first) + ")",
              String.class,
              first.nullable(),
              name);
    };
  }

  Operand aggregate(Term.Aggregate.Statistic function, Operand argument) {
    String name = named(function, argument.subject());
    String value = argument.sql();
    return switch (function) {
      case COUNT -> Operand.of("COUNT(" + value + ")", Long.class, false, name);
      case COUNT_DISTINCT -> Operand.of("COUNT(DISTINCT " + value + ")", Long.class, false, name);
      case SUM -> Operand.of("COALESCE(" + sum(argument) + ", 0)", BigDecimal.class, false, name);
      case AVG ->
          Operand.of(
              "(CAST("
                  + sum(argument)
                  + " AS DOUBLE PRECISION) / CAST(NULLIF(COUNT("
                  + value
                  + "), 0) AS DOUBLE PRECISION))",
              Double.class,
              true,
              name);
      case MIN, MAX ->
          argument.giving(
              scope.syntax.extreme(
                  value, argument.type(), function == Term.Aggregate.Statistic.MAX),
              true,
              name);
    };
  }

  private String sum(Operand number) {
    return scope.syntax.sum(scope.comparable(number.requireNumber()), number.type().kind());
  }

  private String widened(Operand number, Kind kind) {
    String value = scope.comparable(number);
    return kind == Kind.DECIMAL ? value : scope.syntax.typed(value, SqlType.of(kind));
  }

  /** A literal such as 1.1 means that decimal, unless it meets a floating-point value. */
  private static Term exact(Term term) {
    return term instanceof Term.Value given
            && (given.value() instanceof Double || given.value() instanceof Float)
            && Double.isFinite(((Number) given.value()).doubleValue())
        ? new Term.Value(new BigDecimal(given.value().toString()), false)
        : term;
  }

  private static String named(Enum<?> function, Object argument) {
    return function.name().toLowerCase(Locale.ROOT) + "(" + argument + ")";
  }
}
