package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.connection.internal.Statements;
import dev.sluice.dialect.Row;
import dev.sluice.read.Results;
import dev.sluice.seal.Seal;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The results of a typed query.
 *
 * @param reader gives {@link Nulls#NULL} for a null
 */
record Selected<R>(Criteria criteria, String columns, Function<Row, Object> reader, Class<R> type)
    implements Results<R> {
  /** Up to this many rows are simply read at once, whatever their width. */
  private static final int FEW = 16;

  @Override
  public Flux<R> all() {
    return Seal.result(rows(criteria).map(row -> Nulls.refuse(row, type)));
  }

  @Override
  public Mono<R> one() {
    return Seal.result(Nulls.one(rows(criteria.atMost(2)), type, criteria.model() + ".one"));
  }

  @Override
  public Mono<R> first() {
    return Seal.result(Nulls.one(rows(criteria.atMost(1)), type, criteria.model() + ".first"));
  }

  @Override
  public String sql() {
    return criteria.select(columns).text();
  }

  private Flux<Object> rows(Criteria rows) {
    return rows.locking(rows(rows, columns, reader));
  }

  static <V> Flux<V> rows(Criteria rows, String columns, Function<Row, V> reader) {
    Statements statements = rows.engine().statements();
    Operation operation = Operation.read(rows.model() + ".query");
    return rows.informed(
        () ->
            rows.limit() >= 0 && rows.limit() <= FEW
                ? statements
                    .few(operation, rows.select(columns), reader)
                    .flatMapIterable(list -> list)
                : statements.stream(operation, rows.stream(columns), true, reader));
  }
}
