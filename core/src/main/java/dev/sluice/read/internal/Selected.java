package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Row;
import dev.sluice.read.Results;
import dev.sluice.seal.Seal;
import java.util.List;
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
    return Seal.result(
        criteria.locking(rows(criteria, columns, reader)).map(row -> Nulls.refuse(row, type)));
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
    return criteria.select(columns).text();
  }

  private Mono<R> single(Criteria rows, String call) {
    Mono<List<Object>> found = rows.locking(rows.informedOne(() -> few(rows, columns, reader)));
    return Seal.result(found.mapNotNull(list -> Nulls.one(list, type, () -> rows.model() + call)));
  }

  static <V> Flux<V> rows(Criteria rows, String columns, Function<Row, V> reader) {
    return rows.informed(
        () ->
            rows.limit() >= 0 && rows.limit() <= FEW
                ? few(rows, columns, reader).flatMapIterable(list -> list)
                : rows.engine().statements().stream(
                    operation(rows), rows.stream(columns), true, reader));
  }

  private static <V> Mono<List<V>> few(Criteria rows, String columns, Function<Row, V> reader) {
    return rows.engine().statements().few(operation(rows), rows.select(columns), reader);
  }

  private static Operation operation(Criteria rows) {
    return Operation.read(rows.model() + ".query");
  }
}
