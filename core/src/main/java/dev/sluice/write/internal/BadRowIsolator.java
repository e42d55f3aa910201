package dev.sluice.write.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.connection.internal.Errors;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.write.Rejected;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Writes rows of which some may be refused, a piece at a time under savepoints. When a piece fails,
 * it writes up to the row that the database named, or else searches for the first bad row by
 * halves.
 */
final class BadRowIsolator<T> {
  /** The round trips of a piece cost about as much as writing this many rows. */
  private static final int PIECE_IN_ROWS = 250;

  private final StoreEnvironment environment;
  private final long limit;
  private final boolean repeatable;
  private long settled;
  private long refused;
  private long refusedByDatabase;

  /**
   * Unless rows are {@code repeatable}, as streamed content is not, each is tried alone and once.
   */
  BadRowIsolator(StoreEnvironment environment, long limit, boolean repeatable) {
    this.environment = environment;
    this.limit = limit;
    this.repeatable = repeatable;
  }

  /** Writes what it can of a unit, and emits the rest in source order. */
  Mono<List<Rejected<T>>> write(BatchWriter<T> batch, CommitCutter.Unit<T> unit) {
    Pass pass = new Pass(batch, ReferenceOrder.of(unit.rows()));
    return Flux.fromIterable(unit.rejected())
        .concatWith(Mono.defer(pass::step).repeat(pass::hasMore))
        .doOnNext(this::count)
        .collectSortedList(Comparator.comparingLong(Rejected::position));
  }

  /** Larger pieces save round trips and smaller ones repeat less work; the root balances them. */
  private int pieceSize() {
    double balanced =
        refusedByDatabase == 0
            ? Double.MAX_VALUE
            : Math.sqrt((double) PIECE_IN_ROWS * settled / refusedByDatabase);
    return repeatable ? (int) Math.min(environment.chunkRows(), balanced) : 1;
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

  /**
   * The way through the rows of one unit. Every row before {@link #next} is written or rejected.
   */
  private final class Pass {
    private final BatchWriter<T> batch;
    private final List<PendingRow<T>> rows;
    private int next;

    /** The last of the rows that failed together, while the search among them goes on. */
    private int lastSuspect = -1;

    /** Why the last suspect itself was refused. That holds only if the rows before it go in. */
    private @Nullable SluiceException reason;

    Pass(BatchWriter<T> batch, List<PendingRow<T>> rows) {
      this.batch = batch;
      this.rows = rows;
    }

    boolean hasMore() {
      return next < rows.size();
    }

    /** Tries one piece, or rejects one row. */
    Mono<Rejected<T>> step() {
      if (!hasMore()) {
        return Mono.empty();
      } else if (reason != null) {
        return next == lastSuspect ? Mono.just(reject(reason)) : attempt(lastSuspect - next);
      } else if (next <= lastSuspect) {
        return attempt(Math.max(1, (lastSuspect + 1 - next) / 2));
      }
      return attempt(Math.min(pieceSize(), rows.size() - next));
    }

    private Mono<Rejected<T>> attempt(int size) {
      AtomicInteger named = new AtomicInteger(size == 1 ? 0 : -1);
      return environment
          .connections()
          .underSavepoint(batch.writeChunk(rows.subList(next, next + size), named::set))
          .doOnComplete(() -> pass(size))
          .then(Mono.<Rejected<T>>empty())
          .onErrorResume(
              Errors::blamesARow,
              error -> {
                lastSuspect = next + (named.get() < 0 ? size - 1 : named.get());
                reason = named.get() < 0 ? null : (SluiceException) error;
                return Mono.empty();
              });
    }

    private Rejected<T> reject(SluiceException why) {
      PendingRow<T> row = rows.get(next);
      reason = null;
      refusedByDatabase++;
      pass(1);
      return new Rejected<>(row.position(), requireNonNull(row.object()), why);
    }

    private void pass(int count) {
      next += count;
      settled += count;
    }
  }
}
