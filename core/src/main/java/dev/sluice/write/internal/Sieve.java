package dev.sluice.write.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.ConstraintException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.table.Engine;
import dev.sluice.write.Rejected;
import java.util.Comparator;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Writes rows of which some may be refused. It tries a piece under a savepoint, and splits one that
 * fails until it has found the rows to blame.
 */
final class Sieve<T> {
  /** A savepoint costs about as much as writing this many rows. */
  private static final int SAVEPOINT_IN_ROWS = 100;

  private final Engine engine;
  private final long limit;
  private final boolean repeatable;
  private long seen;
  private long refused;

  /**
   * Unless rows are {@code repeatable}, as streamed content is not, each is tried alone and once.
   */
  Sieve(Engine engine, long limit, boolean repeatable) {
    this.engine = engine;
    this.limit = limit;
    this.repeatable = repeatable;
  }

  /** Writes what it can of a unit, and emits the rest in source order. */
  Mono<List<Rejected<T>>> write(Batch<T> batch, Units.Unit<T> unit) {
    List<PendingRow<T>> rows = unit.rows();
    int[] next = {0};
    Flux<Rejected<T>> found =
        Flux.defer(
                () -> {
                  int from = next[0];
                  next[0] = (int) Math.min(rows.size(), from + pieceSize());
                  seen += next[0] - from;
                  return attempt(batch, rows.subList(from, next[0]));
                })
            .repeat(() -> next[0] < rows.size());
    return Flux.fromIterable(unit.rejected())
        .concatWith(found)
        .doOnNext(this::count)
        .collectSortedList(Comparator.comparingLong(Rejected::position));
  }

  /**
   * Larger pieces save savepoints and smaller ones repeat less work; the square root balances them.
   */
  private long pieceSize() {
    return !repeatable
        ? 1
        : refused == 0
            ? engine.chunkRows() * 2L
            : Math.max(1, (long) Math.sqrt((double) SAVEPOINT_IN_ROWS * seen / refused));
  }

  private Flux<Rejected<T>> attempt(Batch<T> batch, List<PendingRow<T>> rows) {
    if (rows.isEmpty()) {
      return Flux.empty();
    }
    return engine
        .connections()
        .underSavepoint(batch.write(Flux.fromIterable(rows)))
        .thenMany(Flux.<Rejected<T>>empty())
        .onErrorResume(
            Sieve::blamesARow,
            error -> {
              if (rows.size() == 1) {
                return Flux.just(
                    new Rejected<>(
                        rows.get(0).position(),
                        requireNonNull(rows.get(0).object()),
                        (SluiceException) error));
              }
              int half = rows.size() / 2;
              return attempt(batch, rows.subList(0, half))
                  .concatWith(attempt(batch, rows.subList(half, rows.size())));
            });
  }

  private void count(Rejected<T> rejected) {
    if (++refused > limit) {
      throw new InvalidInputException(
          "More than "
              + limit
              + " rows were rejected. The last, at position "
              + rejected.position()
              + ": "
              + rejected.reason().getMessage(),
          rejected.reason());
    }
  }

  private static boolean blamesARow(Throwable error) {
    return error instanceof ConstraintException
        || error instanceof InvalidInputException
        || error instanceof StaleException;
  }
}
