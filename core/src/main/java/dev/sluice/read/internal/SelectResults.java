package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.error.SluiceException;
import dev.sluice.read.Results;
import dev.sluice.seal.Seal;
import dev.sluice.sql.Cells;
import dev.sluice.sql.Criteria;
import dev.sluice.sql.Operand;
import dev.sluice.sql.Select;
import dev.sluice.sql.SqlText;
import dev.sluice.table.StoreEnvironment;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The results of a typed query. */
record SelectResults<R>(Criteria criteria, RowOutput<R> output) implements Results<R> {
  /** Up to this many rows are simply read at once, whatever their width. */
  private static final int FEW = 16;

  SelectResults {
    criteria = criteria.selecting(output.cells());
  }

  @Override
  public Flux<R> all() {
    return Seal.result(results(rows(criteria, output.cells(), false, output::reader)));
  }

  @Override
  public Mono<R> one() {
    return single(criteria.atMost(2), ".one");
  }

  @Override
  public Mono<R> first() {
    return single(criteria.atMost(1), ".first");
  }

  @Override
  public String sql() {
    return Select.rows(new SqlText(criteria.environment()), criteria, output.cells(), false)
        .sql()
        .text();
  }

  Mono<Long> count() {
    return Summaries.count(criteria);
  }

  /** The results of rows that the output has read. */
  Flux<R> results(Flux<Object> rows) {
    // The transaction that loading relations may begin is not the caller's, and holds no lock for
    // it.
    return locking(criteria, output.complete(rows)).map(row -> NullMark.refuse(row, output.type()));
  }

  private Mono<R> single(Criteria rows, String call) {
    Mono<List<Object>> found =
        SqlText.run(
            rows.environment(),
            sql -> Select.rows(sql, rows, output.cells(), false),
            select -> few(rows, select, output::reader));
    Mono<List<Object>> whole =
        output.isComplete()
            ? found
            : output.complete(found.flatMapIterable(list -> list)).collectList();
    return Seal.result(
        locking(rows, whole)
            .mapNotNull(list -> NullMark.one(list, output.type(), () -> rows.model() + call)));
  }

  /** With {@code total}, the number of all rows follows the cells. */
  static <V> Flux<V> rows(
      Criteria rows, Cells cells, boolean total, Function<List<Operand>, Function<Row, V>> reader) {
    StoreEnvironment environment = rows.environment();
    return SqlText.run(environment, sql -> Select.rows(sql, rows, cells, total), Mono::just)
        .flatMapMany(
            select -> {
              if (rows.limit() >= 0 && rows.limit() <= FEW) {
                return few(rows, select, reader).flatMapIterable(list -> list);
              }
              // Rows are emitted while other statements run.
              Sql sql =
                  rows.isLocking()
                      ? new Sql(
                          environment.syntax().lockingAtOnce(select.sql().text()),
                          select.sql().parameters())
                      : select.sql();
              return environment.statements().stream(
                  operation(rows), sql, true, reader.apply(select.computed()));
            });
  }

  /** Refuses a result whose locks no transaction of the caller's would hold. */
  static <V> Flux<V> locking(Criteria rows, Flux<V> result) {
    return rows.isLocking() ? requireTransaction(rows).thenMany(result) : result;
  }

  static <V> Mono<V> locking(Criteria rows, Mono<V> result) {
    return rows.isLocking() ? requireTransaction(rows).then(result) : result;
  }

  private static Mono<?> requireTransaction(Criteria rows) {
    return rows.environment()
        .connections()
        .isInTransaction()
        .filter(held -> held)
        .switchIfEmpty(
            Mono.error(
                () ->
                    new SluiceException(
                        rows.model()
                            + " rows are locked only until the transaction ends, and none is open. Run the query within inTransaction.")));
  }

  private static <V> Mono<List<V>> few(
      Criteria rows, Select.Written select, Function<List<Operand>, Function<Row, V>> reader) {
    return rows.environment()
        .statements()
        .few(operation(rows), select.sql(), reader.apply(select.computed()));
  }

  private static Operation operation(Criteria rows) {
    return Operation.read(rows.model() + ".query");
  }
}
