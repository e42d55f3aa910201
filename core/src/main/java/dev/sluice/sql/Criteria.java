package dev.sluice.sql;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.query.Order;
import dev.sluice.query.internal.Term;
import dev.sluice.table.StoreEnvironment;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which rows of a table a query means, and how they are grouped.
 *
 * @param limit the most rows, or -1 for all
 * @param lock the locking clause, or empty
 */
public record Criteria(
    StoreEnvironment environment,
    Model<?> model,
    List<Term> where,
    Grouping grouping,
    List<Step> order,
    long limit,
    long offset,
    String lock) {
  /** One step of an ordering. */
  public record Step(Term value, boolean descending) {}

  /**
   * How rows make groups.
   *
   * @param by empty if all rows make one group, and null if they make none
   * @param distinct whether rows are yet to be grouped by all that is selected
   */
  public record Grouping(@Nullable List<Term> by, List<Term> having, boolean distinct) {
    static final Grouping NONE = new Grouping(null, List.of(), false);
  }

  public static Criteria of(StoreEnvironment environment, Model<?> model) {
    return new Criteria(environment, model, List.of(), Grouping.NONE, List.of(), -1, 0, "");
  }

  public Criteria and(Term condition) {
    return condition.isAbsent()
        ? this
        : new Criteria(
            environment, model, plus(where, condition), grouping, order, limit, offset, lock);
  }

  public Criteria groupedBy(Term value) {
    return with(
        new Grouping(
            plus(Objects.requireNonNullElse(grouping.by, List.of()), value),
            grouping.having,
            grouping.distinct));
  }

  public Criteria having(Term condition) {
    return condition.isAbsent()
        ? this
        : with(
            new Grouping(
                Objects.requireNonNullElse(grouping.by, List.of()),
                plus(grouping.having, condition),
                grouping.distinct));
  }

  public Criteria distinct() {
    return with(new Grouping(grouping.by, grouping.having, true));
  }

  public Criteria thenBy(Order<?> step) {
    return ordered(plus(order, new Step(Term.of(step.field()), step.descending())));
  }

  public Criteria ordered(List<Step> by) {
    return new Criteria(environment, model, where, grouping, by, limit, offset, lock);
  }

  public Criteria limited(long rows) {
    return window(notNegative("limit", rows), offset);
  }

  public Criteria skipping(long rows) {
    return window(limit, notNegative("offset", rows));
  }

  public Criteria atMost(long rows) {
    return window(limit < 0 ? rows : Math.min(limit, rows), offset);
  }

  public Criteria locked(String clause) {
    return new Criteria(environment, model, where, grouping, order, limit, offset, clause);
  }

  /** These criteria with the groups that follow from what is selected. */
  public Criteria selecting(Cells cells) {
    List<Term> by = grouping.by;
    if (by == null && cells.aggregates()) {
      by = List.of();
    } else if (!grouping.distinct) {
      return this;
    } else if (by == null && !cells.holdsKeyOf(model)) {
      by = cells.terms();
    } else if (by != null && !by.isEmpty()) {
      throw new InvalidInputException(
          "A query of " + model + " has both groupBy and distinct. Use one of them.");
    }
    return with(new Grouping(by, grouping.having, false));
  }

  public boolean isGrouped() {
    return grouping.by != null;
  }

  public boolean isLocking() {
    return !lock.isEmpty();
  }

  public boolean isWindowed() {
    return limit >= 0 || offset > 0;
  }

  /** Whether more than the condition decides which rows are meant. */
  public boolean choosesRows() {
    return isWindowed() || isLocking() || isGrouped();
  }

  /** All the rows that a window was cut from, in any order. */
  Criteria whole() {
    return new Criteria(environment, model, where, grouping, List.of(), -1, 0, "");
  }

  private Criteria with(Grouping changed) {
    return new Criteria(environment, model, where, changed, order, limit, offset, lock);
  }

  private Criteria window(long newLimit, long newOffset) {
    return new Criteria(environment, model, where, grouping, order, newLimit, newOffset, lock);
  }

  private static long notNegative(String what, long rows) {
    if (rows < 0) {
      throw new InvalidInputException("The " + what + " of a query must not be negative.");
    }
    return rows;
  }

  private static <E> List<E> plus(List<E> list, E last) {
    List<E> all = new ArrayList<>(list.size() + 1);
    all.addAll(list);
    all.add(last);
    return all;
  }
}
