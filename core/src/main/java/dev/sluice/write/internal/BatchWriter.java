package dev.sluice.write.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Bulk;
import dev.sluice.dialect.Write;
import dev.sluice.error.ConstraintException;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.write.internal.RowWriter.Written;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Writes the chunks of one call within its transaction, each with as few statements as it allows.
 */
final class BatchWriter<T> {

  /** Below this, packing the arrays saves less than asking how to costs. */
  private static final int WORTH_PACKING = 200;

  private final StoreEnvironment environment;
  private final RowWriter<T> writer;
  private final BinaryContents contents;
  private final MovedCells moves;
  private final Operation operation;
  private final boolean returning;
  private final Map<WriteShape, Bulk> bulks = new ConcurrentHashMap<>();

  BatchWriter(
      StoreEnvironment environment,
      RowWriter<T> writer,
      BinaryContents contents,
      MovedCells moves,
      Operation operation,
      boolean returning) {
    this.moves = moves;
    this.contents = contents;
    this.environment = environment;
    this.writer = writer;
    this.operation = operation;
    this.returning = returning;
  }

  /**
   * The source is read, and each chunk encoded, on a thread of its own while the last is in flight.
   */
  Flux<Written<T>> write(Flux<PendingRow<T>> rows) {
    return Flux.defer(
        () -> {
          WaitingRows<T> backlog =
              new WaitingRows<>(environment, writer, contents, operation, returning, this::again);
          return environment
              .chunks(contents.readAhead(rows), PendingRow::weight)
              .map(
                  chunk -> {
                    Mono<Written<T>> statements = prepare(chunk, BatchWriter::ignore);
                    return chunk.get(0).shape().selfReferences.isEmpty()
                        ? statements
                        : backlog.write(chunk, statements);
                  })
              .subscribeOn(Schedulers.boundedElastic())
              .concatMap(statements -> statements, 1)
              .concatWith(backlog.finish());
        });
  }

  /**
   * Writes rows that are at hand as one chunk, on the calling thread. A row with content must come
   * alone.
   *
   * @param failedRow takes the index of a refused row, if the database names it and saw all before
   *     it first
   */
  Mono<Written<T>> writeChunk(List<PendingRow<T>> rows, IntConsumer failedRow) {
    return contents
        .readAhead(Flux.fromIterable(rows))
        .collectList()
        .flatMap(chunk -> prepare(chunk, failedRow));
  }

  /** Does all that needs no connection, and gives the statements that are left to run. */
  private Mono<Written<T>> prepare(List<PendingRow<T>> chunk, IntConsumer failedRow) {
    PendingRow<T> last = chunk.get(chunk.size() - 1);
    Mono<Written<T>> statements;
    if (!last.endsChunk()) {
      statements = setBased(chunk, failedRow);
    } else if (chunk.size() == 1) {
      statements = alone(last, true);
    } else {
      statements =
          inOrder(
              List.of(setBased(chunk.subList(0, chunk.size() - 1), failedRow), alone(last, true)));
    }
    return Mono.fromRunnable(() -> moves.check(operation.name(), chunk)).then(statements);
  }

  /** As {@link #prepare}, for rows of one shape that may have to be written yet again. */
  private Mono<Written<T>> again(List<PendingRow<T>> rows) {
    PendingRow<T> last = rows.get(rows.size() - 1);
    if (!last.endsChunk()) {
      return prepare(rows, BatchWriter::ignore);
    }
    Mono<Written<T>> alone =
        Mono.fromRunnable(() -> moves.check(operation.name(), List.of(last)))
            .then(alone(last, false));
    return rows.size() == 1
        ? alone
        : inOrder(List.of(prepare(rows.subList(0, rows.size() - 1), BatchWriter::ignore), alone));
  }

  /** Where content moves, the stored row tells the key of the cells that it went to. */
  private Mono<Written<T>> alone(PendingRow<T> unread, boolean release) {
    boolean copies = MovedCells.copiesWithinTable(unread);
    return Mono.defer(() -> contents.read(unread.copy()))
        .flatMap(
            row ->
                writer
                    .one(operation, row, returning || copies)
                    .delayUntil(written -> release ? contents.release(row) : Mono.empty()))
        .doOnNext(
            written -> {
              if (copies) {
                written.stored().forEach(stored -> moves.note(unread, stored));
              }
            });
  }

  private Mono<Written<T>> setBased(List<PendingRow<T>> chunk, IntConsumer failedRow) {
    for (PendingRow<T> row : chunk) {
      if (!bulks.containsKey(row.shape()) && gainsFromBulk(row.shape(), chunk.size())) {
        return askForBulk(row.shape()).then(Mono.defer(() -> setBased(chunk, failedRow)));
      }
    }
    return inOrder(
        RepeatedKeyCutter.of(chunk).stream()
            .map(run -> writeRun(run, run.size() == chunk.size() ? failedRow : BatchWriter::ignore))
            .toList());
  }

  private Mono<Written<T>> writeRun(List<PendingRow<T>> run, IntConsumer failedRow) {
    List<List<PendingRow<T>>> groups = RepeatedKeyCutter.byShape(run);
    Mono<Written<T>> byShape =
        inOrder(
            groups.stream()
                .map(rows -> group(rows, groups.size() == 1 ? failedRow : BatchWriter::ignore))
                .toList());
    Mono<Written<T>> setBased =
        returning && groups.size() > 1
            ? byShape.map(written -> inInputOrder(groups, written))
            : byShape;
    if (run.size() == 1 || groups.stream().noneMatch(group -> group.get(0).shape().orderMatters)) {
      return setBased;
    }
    // A statement takes its rows in any order, so a value may be claimed before its old row lets
    // go.
    return environment
        .connections()
        .underSavepoint(setBased)
        .single()
        .onErrorResume(ConstraintException.class, e -> writer.oneByOne(operation, run, returning));
  }

  private Mono<Written<T>> group(List<PendingRow<T>> rows, IntConsumer failedRow) {
    Bulk bulk = bulks.getOrDefault(rows.get(0).shape(), Bulk.NONE);
    return bulk.insert()
        .filter(insert -> !returning)
        .map(insert -> writer.bulk(operation, rows, insert, failedRow))
        .orElseGet(() -> writer.many(operation, rows, bulk, returning));
  }

  private boolean gainsFromBulk(WriteShape shape, int rows) {
    return shape.isSetBased()
        && (rows >= WORTH_PACKING || (!returning && shape.write.action() == Write.Action.INSERT));
  }

  /** The chunk before may have asked by the time that this runs. */
  private Mono<?> askForBulk(WriteShape shape) {
    return Mono.defer(
        () ->
            bulks.containsKey(shape)
                ? Mono.empty()
                : environment
                    .statements()
                    .runUnobserved(operation, session -> session.bulk(shape.write))
                    .defaultIfEmpty(Bulk.NONE)
                    .doOnNext(bulk -> bulks.put(shape, bulk)));
  }

  private Written<T> inInputOrder(List<List<PendingRow<T>>> groups, Written<T> written) {
    List<PendingRow<T>> rows = groups.stream().flatMap(List::stream).toList();
    List<T> stored =
        IntStream.range(0, rows.size())
            .boxed()
            .sorted(Comparator.comparingLong(i -> rows.get(i).position()))
            .map(written.stored()::get)
            .toList();
    return new Written<>(written.count(), stored);
  }

  private Mono<Written<T>> inOrder(List<Mono<Written<T>>> statements) {
    return statements.size() == 1 ? statements.get(0) : RowWriter.sum(Flux.concat(statements));
  }

  /** For a statement whose indexes are not those of its chunk, or when nobody asks. */
  private static void ignore(int failedRow) {}
}
