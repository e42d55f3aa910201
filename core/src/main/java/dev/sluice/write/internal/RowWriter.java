package dev.sluice.write.internal;

import dev.sluice.connection.internal.Errors;
import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Bulk;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Write;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.mapping.Model;
import dev.sluice.table.Engine;
import dev.sluice.table.RowBinder;
import dev.sluice.table.Selection;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Runs pending rows as statements, and checks that each row met the fate that it had to. */
final class RowWriter<T> {
  /**
   * What a statement did.
   *
   * @param stored the objects as they are now stored, in input order, if they were asked for
   */
  record Written<T>(long count, List<T> stored) {}

  private final Engine engine;
  private final Model<T> model;
  private final Selection all;
  private final Refusals refusals;

  RowWriter(Engine engine, Model<T> model, Selection all) {
    this.engine = engine;
    this.model = model;
    this.all = all;
    this.refusals = new Refusals(engine, model);
  }

  /** Writes one row with a statement of its own. */
  Mono<Written<T>> one(Operation operation, PendingRow<T> row, boolean returning) {
    Shape shape = row.shape();
    Operation named =
        row.position() < 0 ? operation : operation.at("at position " + row.position());
    Sql sql = RowBinder.one(returning ? shape.oneReturning : shape.one, shape.inputs, row.values());
    Mono<Written<T>> written =
        returning
            ? storing(named, sql, List.of(row))
            : engine.statements().execute(named, sql).map(RowWriter::counted);
    return racing(shape, written)
        .flatMap(result -> checked(operation, List.of(row), result, List.of()));
  }

  /** Binds rows of one shape now, and gives the statement that writes them. */
  Mono<Written<T>> many(
      Operation operation, List<PendingRow<T>> rows, Bulk bulk, boolean returning) {
    Shape shape = rows.get(0).shape();
    if (rows.size() == 1 || !shape.isSetBased()) {
      return inTurn(operation, rows, returning);
    }
    Operation named = span(operation, rows);
    Syntax syntax = engine.syntax();
    if (returning) {
      return storing(named, bind(syntax.returning(shape.many, all.sql()), rows, bulk), rows)
          .flatMap(result -> checked(operation, rows, result, List.of()));
    }
    if (shape.write.compared().isEmpty() || shape.write.action() == Write.Action.DELETE) {
      return racing(shape, engine.statements().execute(named, bind(shape.many, rows, bulk)))
          .flatMap(count -> checked(operation, rows, counted(count), List.of()));
    }
    // Afterwards a stale row looks like one that was just written, so the statement must say which
    // were.
    Selection keys = new Selection(engine, model, shape.write.matched());
    return racing(
            shape,
            engine
                .statements()
                .list(
                    named, bind(syntax.returning(shape.many, keys.sql()), rows, bulk), keys::read))
        .flatMap(written -> checked(operation, rows, counted(written.size()), written));
  }

  /**
   * Encodes rows of one shape now, and gives the statement that inserts them.
   *
   * @param failedRow takes the index of the row that the database refuses, if it names one
   */
  Mono<Written<T>> bulk(
      Operation operation, List<PendingRow<T>> rows, Bulk.Insert insert, IntConsumer failedRow) {
    Mono<Long> send = insert.prepare(rows.stream().map(PendingRow::values).toList());
    return engine
        .statements()
        .execute(span(operation, rows), insert.sql(), session -> send)
        .onErrorMap(
            error -> {
              Throwable cause = error.getCause();
              int index =
                  Errors.blamesARow(error) && cause != null
                      ? insert.failedRow(cause).orElse(-1)
                      : -1;
              if (cause == null || index < 0 || index >= rows.size()) {
                return error;
              }
              failedRow.accept(index);
              return Errors.explain(
                  operation.at("at position " + rows.get(index).position()),
                  cause,
                  engine.dialect(),
                  false);
            })
        .flatMap(count -> checked(operation, rows, counted(count), List.of()));
  }

  /** Writes rows one after another. */
  Mono<Written<T>> inTurn(Operation operation, List<PendingRow<T>> rows, boolean returning) {
    return sum(Flux.fromIterable(rows).concatMap(row -> one(operation, row, returning)));
  }

  static <T> Mono<Written<T>> sum(Flux<Written<T>> parts) {
    return parts
        .collectList()
        .map(
            all ->
                all.size() == 1
                    ? all.get(0)
                    : new Written<>(
                        all.stream().mapToLong(Written::count).sum(),
                        all.stream().flatMap(part -> part.stored.stream()).toList()));
  }

  private Mono<Written<T>> storing(Operation operation, Sql sql, List<PendingRow<T>> rows) {
    return engine
        .statements()
        .list(operation, sql, all::read)
        .map(
            stored -> {
              if (stored.size() != rows.size()) {
                return counted(stored.size());
              }
              return new Written<>(
                  stored.size(),
                  IntStream.range(0, rows.size())
                      .mapToObj(i -> model.build(stored.get(i), rows.get(i).object()))
                      .toList());
            });
  }

  private Mono<Written<T>> checked(
      Operation operation,
      List<PendingRow<T>> rows,
      Written<T> result,
      List<@Nullable Object[]> writtenKeys) {
    return result.count == rows.size()
        ? Mono.just(result)
        : refusals.explain(operation, rows, result.count, writtenKeys).thenReturn(result);
  }

  /** Where two upserts of one new key can collide, the loser finds the row on its next try. */
  private <R> Mono<R> racing(Shape shape, Mono<R> statement) {
    boolean races =
        shape.write.action().inserts()
            && shape.matched.length > 0
            && !engine.dialect().capabilities().contains(Dialect.Capability.ATOMIC_UPSERT);
    return races
        ? engine
            .connections()
            .underSavepoint(statement)
            .single()
            .retryWhen(
                Retry.max(3)
                    .filter(DuplicateKeyException.class::isInstance)
                    .onRetryExhaustedThrow((spec, last) -> last.failure()))
        : statement;
  }

  private static <T> Sql bind(String text, List<PendingRow<T>> rows, Bulk bulk) {
    return bulk.pack(
        RowBinder.many(
            text, rows.get(0).shape().inputs, rows.stream().map(PendingRow::values).toList()));
  }

  private static <T> Operation span(Operation operation, List<PendingRow<T>> rows) {
    return operation.at(
        "within positions "
            + rows.get(0).position()
            + " to "
            + rows.get(rows.size() - 1).position());
  }

  private static <T> Written<T> counted(long rows) {
    return new Written<>(rows, List.of());
  }
}
