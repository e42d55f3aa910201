package dev.sluice.read.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Sql;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.SqlType;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import dev.sluice.query.internal.Clause;
import dev.sluice.table.Engine;
import dev.sluice.table.ForeignKey;
import dev.sluice.table.Ordering;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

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
    List<Clause> all = new ArrayList<>(where);
    all.add(clause);
    return new Criteria(engine, model, all, order, limit, offset, lock);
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

  boolean isLocking() {
    return !lock.isEmpty();
  }

  /** Whether more than the condition decides which rows are meant. */
  boolean choosesRows() {
    return isWindowed() || isLocking();
  }

  boolean isWindowed() {
    return limit >= 0 || offset > 0;
  }

  Sql select(String columns) {
    return select(new SqlText(engine), columns).build();
  }

  /** As {@link #select}, for rows that are emitted while other statements run. */
  Sql stream(String columns) {
    Sql select = select(columns);
    return isLocking()
        ? new Sql(engine.syntax().lockingAtOnce(select.text()), select.parameters())
        : select;
  }

  /**
   * Selects from the matching rows, as {@code t}, whose order matters only to a window or a lock.
   */
  Sql over(String outerColumns, String innerColumns, String suffix) {
    SqlText sql = new SqlText(engine).add("SELECT " + outerColumns + " FROM ");
    if (choosesRows()) {
      select(sql.add("("), innerColumns).add(") t");
    } else {
      where(sql.add(table()));
    }
    return sql.add(suffix).build();
  }

  /** An update, or with no assignments a delete, whose values so far are bound in {@code sql}. */
  Sql change(SqlText sql, @Nullable String assignments) {
    if (where.isEmpty()) {
      throw new InvalidInputException(
          "This would change every row of "
              + model.table()
              + ". Add a condition, or where(Condition.everyRow()) if that is meant.");
    } else if (choosesRows() && model.key().isEmpty()) {
      throw new InvalidInputException(
          model + " has no key, so a change cannot have a limit, an offset or a lock.");
    }
    String condition = condition(sql).cut(0);
    if (!choosesRows()) {
      return sql.add(engine.syntax().change(model, assignments, condition)).build();
    }
    String key = model.key().stream().map(engine.syntax()::column).collect(joining(", "));
    // The condition is said twice, so that it is checked on a row that changed while we waited.
    String chosen = select(sql, key).cut(0);
    return sql.add(engine.syntax().changeChosen(model, assignments, condition, chosen)).build();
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

  <R> Mono<R> locking(Mono<R> result) {
    return isLocking() ? locking(result.flux()).singleOrEmpty() : result;
  }

  /** Defers work that writes this query's SQL until the database has told what that depends on. */
  <R> Flux<R> informed(Supplier<Flux<R>> work) {
    return Flux.defer(
        () -> {
          List<Relation> crossed = crossed();
          return crossed.isEmpty() ? work.get() : inspect(crossed).thenMany(Flux.defer(work));
        });
  }

  /** As {@link #informed}, for at most one result. */
  <R> Mono<R> informedOne(Supplier<Mono<R>> work) {
    return Mono.defer(
        () -> {
          List<Relation> crossed = crossed();
          return crossed.isEmpty() ? work.get() : inspect(crossed).then(Mono.defer(work));
        });
  }

  private List<Relation> crossed() {
    List<Relation> crossed = new ArrayList<>(0);
    where.forEach(clause -> ClauseWriter.relationsIn(clause, engine, model, crossed));
    return crossed;
  }

  private Flux<Void> inspect(List<Relation> relations) {
    return Flux.fromIterable(relations).concatMap(relation -> ForeignKey.inspect(engine, relation));
  }

  private String table() {
    return engine.syntax().quote(model.table()) + " t";
  }

  private SqlText select(SqlText sql, String columns) {
    where(sql.add("SELECT " + columns + " FROM " + table()));
    if (!order.isEmpty()) {
      sql.add(
          order.stream()
              .map(
                  step ->
                      settlesNull(step.field())
                          ? Ordering.ignoringNulls(engine.syntax(), model, step)
                          : Ordering.sql(engine.syntax(), model, step))
              .collect(joining(", ", " ORDER BY ", "")));
    }
    SqlType count = SqlType.of(Kind.BIGINT);
    sql.add(
        engine
            .syntax()
            .window(
                limit < 0 ? null : sql.marker("limit", count, limit),
                offset == 0 ? null : sql.marker("offset", count, offset)));
    return sql.add(lock);
  }

  private SqlText where(SqlText sql) {
    return where.isEmpty() && model.subset().isEmpty() ? sql : condition(sql.add(" WHERE "));
  }

  private SqlText condition(SqlText sql) {
    new ClauseWriter(sql, model, "t").writeWhole(new Clause.Junction(true, where));
    return sql;
  }

  /** Whether the field is null in all of the rows or in none, so that any index can order them. */
  private boolean settlesNull(Field<?, ?> field) {
    return where.stream()
        .map(clause -> clause instanceof Clause.Not not ? not.clause() : clause)
        .anyMatch(
            clause ->
                (clause instanceof Clause.IsNull test && test.field().name().equals(field.name()))
                    || (clause instanceof Clause.CompareStored bound
                        && bound.field().name().equals(field.name())));
  }
}
