package dev.sluice.write.internal;

import dev.sluice.connection.internal.Errors;
import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Bulk;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Model;
import dev.sluice.seal.Seal;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.RowBinder;
import dev.sluice.table.rows.SelectList;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntConsumer;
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

  private final StoreEnvironment environment;
  private final Model<T> model;
  private final SelectList all;
  private final MissedRowDiagnosis diagnosis;

  RowWriter(StoreEnvironment environment, Model<T> model, SelectList all) {
    this.environment = environment;
    this.model = model;
    this.all = all;
    this.diagnosis = new MissedRowDiagnosis(environment, model);
  }

  /** Whether the result of a row's statement is sure to be usable, so that it may commit itself. */
  Mono<Boolean> mayCommitItself(Operation operation, PendingRow<T> row, boolean returning) {
    WriteShape shape = row.shape();
    return shape
        .target
        .get(environment.statements(), operation)
        .map(
            target ->
                target.interception() == null
                    && !mayMatchSeveral(shape, target)
                    && (!returning || ReturnedColumnsCheck.isKnown(row, target)));
  }

  /** Writes one row with a statement of its own. */
  Mono<Written<T>> one(Operation operation, PendingRow<T> row, boolean returning) {
    WriteShape shape = row.shape();
    Operation named =
        row.position() < 0 ? operation : operation.at("at position " + row.position());
    return write(
        operation,
        List.of(row),
        returning,
        texts ->
            back ->
                back == null
                    ? count(named, RowBinder.one(texts.one(), shape.inputs, row.values()))
                    : read(
                        named,
                        RowBinder.one(texts.oneReturning(), shape.inputs, row.values()),
                        back,
                        shape));
  }

  /** Binds rows of one shape now, and gives the statement that writes them. */
  Mono<Written<T>> many(
      Operation operation, List<PendingRow<T>> rows, Bulk bulk, boolean returning) {
    WriteShape shape = rows.get(0).shape();
    // An update gives its rows back in any order.
    if (rows.size() == 1
        || !shape.isSetBased()
        || (returning && shape.write.action() == Write.Action.UPDATE)) {
      return oneByOne(operation, rows, returning);
    }
    Operation named = span(operation, rows);
    List<Sql.Parameter> arrays = bind(shape.anyTexts().many(), rows, bulk);
    Mono<Written<T>> together =
        write(
            operation,
            rows,
            returning,
            texts ->
                back ->
                    back == null
                        ? count(named, new Sql(texts.many(), arrays))
                        : read(
                            named,
                            new Sql(
                                environment.syntax().returning(texts.many(), back.sql()), arrays),
                            back,
                            shape));
    // In one count, a key of two rows would make up for a key of none.
    return shape
        .target
        .get(environment.statements(), operation)
        .filter(target -> target.interception() == null && mayMatchSeveral(shape, target))
        .filterWhen(target -> diagnosis.anyRepeated(operation, rows))
        .hasElement()
        .flatMap(repeated -> repeated ? oneByOne(operation, rows, returning) : together);
  }

  /**
   * Encodes rows of one shape now, and gives the statement that inserts them.
   *
   * @param failedRow takes the index of the row that the database refuses, if it names one
   */
  Mono<Written<T>> bulk(
      Operation operation, List<PendingRow<T>> rows, Bulk.Insert insert, IntConsumer failedRow) {
    Mono<Long> send = insert.prepare(rows.stream().map(PendingRow::values).toList());
    Mono<WriteReply> sent =
        environment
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
                      environment.dialect(),
                      false);
                })
            .map(WriteReply::counted);
    return write(operation, rows, false, texts -> back -> sent);
  }

  /** Writes rows one after another. */
  Mono<Written<T>> oneByOne(Operation operation, List<PendingRow<T>> rows, boolean returning) {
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

  private Mono<Written<T>> write(
      Operation operation,
      List<PendingRow<T>> rows,
      boolean returning,
      Function<WriteShape.Texts, WriteReply.Statement> statements) {
    WriteShape shape = rows.get(0).shape();
    SelectList wanted = returning ? all : null;
    Mono<Written<T>> written =
        shape
            .target
            .get(environment.statements(), operation)
            .flatMap(
                target -> {
                  WriteReply.Statement statement = statements.apply(shape.texts(target));
                  Target.Interception interception = target.interception();
                  return interception == null
                      ? unintercepted(operation, rows, wanted, statement)
                      : new InterceptedWriteCheck<>(
                              environment, diagnosis, interception, operation, rows)
                          .run(statement, wanted);
                })
            .flatMap(
                reply ->
                    returning
                        ? built(operation, rows, reply)
                        : Mono.just(new Written<T>(reply.count(), List.of())));
    return racing(shape, written)
        .doOnError(RowWriter::mayComeOfAnotherSchema, error -> shape.target.forget());
  }

  /**
   * An error of the database that has no type of its own, such as a missing table or a new rule.
   */
  private static boolean mayComeOfAnotherSchema(Throwable error) {
    return error.getClass() == SluiceException.class
        && error.getCause() != null
        && !(error.getCause() instanceof SluiceException);
  }

  private Mono<WriteReply> unintercepted(
      Operation operation,
      List<PendingRow<T>> rows,
      @Nullable SelectList wanted,
      WriteReply.Statement statement) {
    WriteShape shape = rows.get(0).shape();
    Write write = shape.write;
    boolean guarded = !write.compared().isEmpty();
    boolean deletes = write.action() == Write.Action.DELETE;
    boolean mayMiss = write.action() == Write.Action.INSERT_IF_ABSENT || (deletes && !guarded);
    // Afterwards a stale row looks like one that was just written, so the statement must say which
    // were.
    SelectList back =
        wanted == null && guarded && !deletes && rows.size() > 1
            ? new SelectList(environment, model, write.matched())
            : wanted;
    return statement
        .run(back)
        .flatMap(
            reply -> {
              if (reply.count() > rows.size()) {
                return failAfterWrite(operation, shape, MissedRowDiagnosis.tooMany(operation));
              }
              return reply.count() == rows.size() || mayMiss
                  ? Mono.just(reply)
                  : tooFew(operation, rows, wanted, reply);
            });
  }

  /** A low count proves a row missing or stale only if the table has not gained a trigger since. */
  private Mono<WriteReply> tooFew(
      Operation operation,
      List<PendingRow<T>> rows,
      @Nullable SelectList wanted,
      WriteReply reply) {
    return rows.get(0)
        .shape()
        .target
        .afresh(environment.statements(), operation)
        .flatMap(
            target -> {
              Target.Interception interception = target.interception();
              return interception == null
                  ? diagnosis
                      .explain(operation, rows, reply.count(), reply.rows())
                      .thenReturn(reply)
                  : new InterceptedWriteCheck<>(
                          environment, diagnosis, interception, operation, rows)
                      .inHindsight(reply, wanted)
                      .onErrorResume(error -> diagnosis.afterDoubt(operation, error));
            });
  }

  private Mono<WriteReply> count(Operation operation, Sql sql) {
    return environment.statements().execute(operation, sql).map(WriteReply::counted);
  }

  /**
   * A row that cannot be read is kept apart from a statement that failed, as it has been written.
   */
  private Mono<WriteReply> read(Operation operation, Sql sql, SelectList back, WriteShape shape) {
    return Mono.defer(
        () -> {
          AtomicReference<@Nullable Throwable> unread = new AtomicReference<>();
          Function<Row, @Nullable Object[]> reader =
              row -> {
                try {
                  return back.read(row);
                } catch (Throwable e) {
                  unread.compareAndSet(null, Seal.signallable(e));
                  return new Object[0];
                }
              };
          return environment
              .statements()
              .list(operation, sql, reader)
              .flatMap(
                  rows -> {
                    Throwable error = unread.get();
                    return error == null
                        ? Mono.just(new WriteReply(rows.size(), rows))
                        : failAfterWrite(operation, shape, error);
                  });
        });
  }

  private Mono<Written<T>> built(Operation operation, List<PendingRow<T>> rows, WriteReply reply) {
    WriteShape shape = rows.get(0).shape();
    List<T> stored = new ArrayList<>(reply.rows().size());
    try {
      for (int i = 0; i < reply.rows().size(); i++) {
        stored.add(model.build(reply.rows().get(i), rows.get(i).object()));
      }
    } catch (Throwable e) {
      return failAfterWrite(operation, shape, Seal.signallable(e));
    }
    if (rows.size() == 1 && stored.size() == 1) {
      ReturnedColumnsCheck.note(shape, reply.rows().get(0));
    }
    return Mono.just(new Written<>(reply.count(), stored));
  }

  private <R> Mono<R> failAfterWrite(Operation operation, WriteShape shape, Throwable error) {
    shape.target.forget();
    return diagnosis.afterChange(operation, error);
  }

  private static boolean mayMatchSeveral(WriteShape shape, Target target) {
    Write.Action action = shape.write.action();
    return action != Write.Action.INSERT
        && action != Write.Action.INSERT_IF_ABSENT
        && !target.unique();
  }

  /** Where two upserts of one new key can collide, the loser finds the row on its next try. */
  private <R> Mono<R> racing(WriteShape shape, Mono<R> statement) {
    boolean races =
        shape.write.action().inserts()
            && shape.matched.length > 0
            && !environment.dialect().capabilities().contains(Dialect.Capability.ATOMIC_UPSERT);
    return races
        ? environment
            .connections()
            .underSavepoint(statement)
            .single()
            .retryWhen(
                Retry.max(3)
                    .filter(DuplicateKeyException.class::isInstance)
                    .onRetryExhaustedThrow((spec, last) -> last.failure()))
        : statement;
  }

  private static <T> List<Sql.Parameter> bind(String text, List<PendingRow<T>> rows, Bulk bulk) {
    return bulk.pack(
            RowBinder.many(
                text, rows.get(0).shape().inputs, rows.stream().map(PendingRow::values).toList()))
        .parameters();
  }

  private static <T> Operation span(Operation operation, List<PendingRow<T>> rows) {
    LongSummaryStatistics positions =
        rows.stream().mapToLong(PendingRow::position).summaryStatistics();
    return operation.at("within positions " + positions.getMin() + " to " + positions.getMax());
  }
}
