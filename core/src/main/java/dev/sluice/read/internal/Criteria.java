package dev.sluice.read.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Sql;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.SqlType;
import dev.sluice.query.Order;
import dev.sluice.query.internal.Clause;
import dev.sluice.table.Engine;
import dev.sluice.table.Ordering;
import java.util.List;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;

/**
 * Which rows of a table a query means, and the statements that follow from that.
 *
 * @param limit the most rows, or -1 for all
 * @param lock the locking clause, or empty
 */
record Criteria(
    Engine engine,
    Model<?> model,
    List<Clause> where,
    List<Order<?>> order,
    long limit,
    long offset,
    String lock) {

  static Criteria of(Engine engine, Model<?> model) {
    return new Criteria(engine, model, List.of(), List.of(), -1, 0, "");
  }

  Criteria and(Clause clause) {
    return new Criteria(
        engine,
        model,
        Stream.concat(where.stream(), Stream.of(clause)).toList(),
        order,
        limit,
        offset,
        lock);
  }

  Criteria ordered(List<Order<?>> by) {
    return new Criteria(engine, model, where, by, limit, offset, lock);
  }

  Criteria window(long newLimit, long newOffset) {
    return new Criteria(engine, model, where, order, newLimit, newOffset, lock);
  }

  Criteria atMost(long rows) {
    return window(limit < 0 ? rows : Math.min(limit, rows), offset);
  }

  Criteria locked(String clause) {
    return new Criteria(engine, model, where, order, limit, offset, clause);
  }

  boolean isWindowed() {
    return limit >= 0 || offset > 0;
  }

  Sql select(String columns) {
    return select(new SqlText(engine), columns).build();
  }

  /**
   * Selects from the matching rows, as {@code t}, where their order is of no use beyond the window.
   */
  Sql over(String outerColumns, String innerColumns, String suffix) {
    SqlText sql = new SqlText(engine).add("SELECT " + outerColumns + " FROM ");
    if (isWindowed()) {
      locked("").select(sql.add("("), innerColumns).add(") t");
    } else {
      where(sql.add(table()));
    }
    return sql.add(suffix).build();
  }

  /** Ends an update or a delete, which SQL gives no window of its own. */
  Sql restrict(SqlText change) {
    if (where.isEmpty()) {
      throw new InvalidInputException(
          "This would change every row of "
              + model.table()
              + ". Add a condition, or where(Condition.everyRow()) if that is meant.");
    } else if (!isWindowed() && lock.isEmpty()) {
      return where(change).build();
    } else if (model.key().isEmpty()) {
      throw new InvalidInputException(
          model + " has no key, so a change cannot have a limit, an offset or a lock.");
    }
    String key = model.key().stream().map(engine.syntax()::column).collect(joining(", "));
    // The condition is said again, so that it is checked on a row that changed while we waited for
    // it.
    return select(where(change).add(" AND (" + key + ") IN ("), key).add(")").build();
  }

  /** Refuses a result whose locks no transaction of the caller's would hold. */
  <R> Flux<R> locking(Flux<R> result) {
    return lock.isEmpty()
        ? result
        : engine
            .connections()
            .isInTransaction()
            .flatMapMany(
                held ->
                    held
                        ? result
                        : Flux.error(
                            new SluiceException(
                                model
                                    + " rows are locked only until the transaction ends, and none is open. Run the query within inTransaction.")));
  }

  String table() {
    return engine.syntax().quote(model.table()) + " t";
  }

  private SqlText select(SqlText sql, String columns) {
    where(sql.add("SELECT " + columns + " FROM " + table()));
    if (!order.isEmpty()) {
      sql.add(
          order.stream()
              .map(step -> Ordering.sql(engine.syntax(), model, step))
              .collect(joining(", ", " ORDER BY ", "")));
    }
    SqlType count = SqlType.of(Kind.BIGINT);
    if (limit >= 0) {
      sql.add(" LIMIT " + sql.marker("limit", count, limit));
    }
    if (offset > 0) {
      sql.add(" OFFSET " + sql.marker("offset", count, offset) + (limit < 0 ? " ROWS" : ""));
    }
    return sql.add(lock);
  }

  private SqlText where(SqlText sql) {
    if (!where.isEmpty() || model.subset().isPresent()) {
      new ClauseWriter(sql.add(" WHERE "), model, "t").writeWhole(new Clause.Junction(true, where));
    }
    return sql;
  }
}
