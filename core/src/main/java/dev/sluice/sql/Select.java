package dev.sluice.sql;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.query.internal.Term;
import java.util.List;
import java.util.StringJoiner;

/** Writes one select from criteria whose groups are settled. */
public final class Select {
  private static final SqlType COUNT = SqlType.of(Kind.BIGINT);

  /** A statement, and what its computed cells hold. */
  public record Written(Sql sql, List<Operand> computed) {}

  private final SqlText sql;
  private final Criteria criteria;
  private final RowTermWriter rows;
  private final TermWriter scope;

  Select(SqlText sql, Criteria criteria) {
    List<Term> groups = criteria.grouping().by();
    if (groups != null && criteria.isLocking()) {
      throw new InvalidInputException(
          "Groups of " + criteria.model() + " cannot be locked, as they are not rows.");
    }
    this.sql = sql;
    this.criteria = criteria;
    // A lock would reach the joined rows too.
    this.rows = new RowTermWriter(sql, criteria.model(), "t", !criteria.isLocking());
    this.scope = groups == null ? rows : new GroupTermWriter(rows, groups);
  }

  /** What a term of that table's rows would give. */
  public static Operand describe(Criteria criteria, Term term) {
    return new Select(new SqlText(criteria.environment()), criteria.whole()).scope.value(term);
  }

  /**
   * The cells of each row, and with {@code total} then the number of rows that the window is cut
   * from.
   */
  public static Written rows(SqlText sql, Criteria criteria, Cells cells, boolean total) {
    Select select = new Select(sql, criteria);
    String columns =
        criteria.isGrouped() ? list(select.values(cells.storedTerms())) : cells.stored().sql();
    List<Operand> computed = List.of();
    if (!cells.computed().isEmpty()) {
      computed = select.values(cells.computed());
      columns += (columns.isEmpty() ? "" : ", ") + list(computed);
    }
    boolean cutsFirst =
        !computed.isEmpty()
            && (total || criteria.offset() > 0)
            && !criteria.isGrouped()
            && !criteria.isLocking();
    // A subquery lets an index end the page early, but tests each row a second time.
    boolean countsOnTheWay =
        total && cutsFirst && criteria.where().stream().anyMatch(Term::reachesOut);
    if (total) {
      columns +=
          countsOnTheWay ? ", t.sluice_total" : ", (" + counting(sql, criteria.whole()) + ")";
    }
    // A database would work out the cells, and make the joins, of rows outside the window too.
    String text =
        cutsFirst
            ? select.ordered(
                columns,
                countsOnTheWay
                    ? new Select(sql, criteria).windowWithTotal()
                    : new Select(sql, criteria).text("t.*"))
            : select.text(columns);
    return new Written(sql.add(text).build(), computed);
  }

  public static Written count(SqlText sql, Criteria criteria) {
    return one(
        sql, Operand.of(counting(sql, criteria), Long.class, false, criteria.model() + ".count"));
  }

  /** The sum of a value of the rows, or groups, that the criteria choose. */
  public static Written sum(SqlText sql, Criteria criteria, Term value) {
    Select select = new Select(sql, criteria.choosesRows() ? criteria : criteria.whole());
    Operand inner = select.scope.value(value);
    Operand sum =
        new Functions(select.scope)
            .aggregate(
                Term.Aggregate.Statistic.SUM, criteria.choosesRows() ? inner.as("t.v") : inner);
    return one(
        sql,
        sum.as(
            criteria.choosesRows()
                ? "SELECT " + sum.sql() + select.asTable(inner)
                : select.text(sum.sql())));
  }

  /**
   * The largest or smallest such value. It is found by ordering, which is defined for every type.
   */
  public static Written extreme(SqlText sql, Criteria criteria, Term value, boolean largest) {
    if (!criteria.choosesRows()) {
      Select select =
          new Select(
              sql,
              criteria
                  .and(new Term.Not(new Term.IsNull(value, false)))
                  .ordered(List.of(new Criteria.Step(value, largest)))
                  .atMost(1));
      Operand best = select.scope.value(value);
      return one(sql, best.as(select.text(best.sql())));
    }
    // Sorting the nulls away reads, and so locks, every chosen row; a filter might not.
    Select select = new Select(sql, criteria);
    Operand inner = select.scope.value(value);
    Syntax syntax = select.scope.syntax;
    return one(
        sql,
        inner.as(
            "SELECT t.v"
                + select.asTable(inner)
                + " ORDER BY CASE WHEN t.v IS NULL THEN 1 ELSE 0 END, "
                + syntax.ordering("t.v", largest, false)
                + syntax.window("1", null)));
  }

  String text(String columns) {
    String order = ordering(scope, criteria);
    List<Term> having = criteria.grouping().having();
    String groupTest = having.isEmpty() ? "" : " HAVING " + scope.all(having);
    String where =
        criteria.where().isEmpty() && criteria.model().subset().isEmpty()
            ? ""
            : " WHERE " + rows.where(criteria.where());
    String source = " FROM " + rows.table() + rows.joins() + where;
    String window = window();
    return "SELECT "
        + columns
        + (scope instanceof GroupTermWriter groups ? groups.from(source) : source)
        + groupTest
        + (order.isEmpty() ? "" : " ORDER BY " + order)
        + window
        + criteria.lock();
  }

  static String ordering(TermWriter scope, Criteria criteria) {
    if (criteria.order().isEmpty()) {
      return "";
    }
    StringJoiner steps = new StringJoiner(", ");
    for (Criteria.Step step : criteria.order()) {
      Operand value = scope.value(step.value());
      steps.add(
          scope.syntax.ordering(
              value.sql(),
              step.descending(),
              value.nullable() && !settlesNull(criteria, step.value())));
    }
    return steps.toString();
  }

  private static String counting(SqlText sql, Criteria criteria) {
    return criteria.choosesRows()
        ? "SELECT COUNT(*) FROM ("
            + new Select(sql, criteria).text(criteria.isGrouped() ? "COUNT(*) AS n" : "1 AS n")
            + ") t"
        : new Select(sql, criteria.whole()).text("COUNT(*)");
  }

  /** Counted beside its limit, a select is planned by older servers as if it could stop early. */
  private String windowWithTotal() {
    String counted =
        new Select(sql, criteria.whole()).text("t.*, COUNT(*) OVER () AS sluice_total");
    return ordered("t.*", counted) + window();
  }

  /** With a bound limit PostgreSQL expects a tenth of all rows, and so plans every run anew. */
  private String window() {
    return scope.syntax.window(
        criteria.limit() < 0 ? null : Long.toString(criteria.limit()),
        criteria.offset() == 0 ? null : sql.marker("offset", COUNT, criteria.offset()));
  }

  /** Some columns of the rows that {@code inner} gives, in the criteria's order. */
  private String ordered(String columns, String inner) {
    String order = ordering(rows, criteria);
    return "SELECT "
        + columns
        + " FROM ("
        + inner
        + ") t"
        + rows.joins()
        + (order.isEmpty() ? "" : " ORDER BY " + order);
  }

  private String asTable(Operand column) {
    return " FROM (" + text(column.sql() + " AS v") + ") t";
  }

  private List<Operand> values(List<Term> terms) {
    return terms.stream().map(scope::value).toList();
  }

  private static String list(List<Operand> values) {
    return values.stream().map(Operand::sql).collect(joining(", "));
  }

  private static Written one(SqlText sql, Operand select) {
    return new Written(sql.add(select.sql()).build(), List.of(select));
  }

  /** Whether the value is null in all of the rows or in none, so that any index can order them. */
  private static boolean settlesNull(Criteria criteria, Term value) {
    return criteria.where().stream()
        .map(term -> term instanceof Term.Not not ? not.operand() : term)
        .anyMatch(
            term ->
                (term instanceof Term.IsNull test
                        && !test.inKeyOrder()
                        && test.operand().equals(value))
                    || (term instanceof Term.Compare bound
                        && bound.right() instanceof Term.Stored
                        && bound.left().equals(value)));
  }
}
