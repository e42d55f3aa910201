package dev.sluice.write;

import dev.sluice.error.LoadFailedException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;

/**
 * How a load that commits as it goes runs. Immutable: each method returns a copy.
 *
 * @param <T> the mapped class
 */
public final class LoadOptions<T> {
  private final boolean upsert;
  private final int rows;
  private final Duration delay;
  private final long start;
  private final @Nullable String checkpoint;
  private final long rejectLimit;
  private final @Nullable Function<Rejected<T>, Publisher<?>> rejectHandler;

  private LoadOptions(
      boolean upsert,
      int rows,
      Duration delay,
      long start,
      @Nullable String checkpoint,
      long rejectLimit,
      @Nullable Function<Rejected<T>, Publisher<?>> rejectHandler) {
    if (rows < 1 || delay.compareTo(Duration.ofMillis(1)) < 0 || start < 0 || rejectLimit < 0) {
      throw new IllegalArgumentException(
          "A load commits at least one row after at least 1 ms, and its position and limit are not negative.");
    } else if (start > 0 && checkpoint != null) {
      throw new IllegalArgumentException(
          "A load resumes at a position or from a checkpoint, not both.");
    }
    this.upsert = upsert;
    this.rows = rows;
    this.delay = delay;
    this.start = start;
    this.checkpoint = checkpoint;
    this.rejectLimit = rejectLimit;
    this.rejectHandler = rejectHandler;
  }

  /** Inserts, committing every 20,000 rows or every second. */
  public static <T> LoadOptions<T> insert() {
    return defaults(false);
  }

  /** Upserts, committing every 20,000 rows or every second. */
  public static <T> LoadOptions<T> upsert() {
    return defaults(true);
  }

  /** Whether it upserts. */
  public boolean isUpsert() {
    return upsert;
  }

  /** Commits after this many source rows, or sooner if they fill two chunks' worth of memory. */
  public LoadOptions<T> commitEvery(int rows) {
    return new LoadOptions<>(upsert, rows, delay, start, checkpoint, rejectLimit, rejectHandler);
  }

  /** The most source rows in one commit. */
  public int commitEvery() {
    return rows;
  }

  /** Commits what has arrived once a row has waited about this long for others. */
  public LoadOptions<T> commitAfter(Duration delay) {
    return new LoadOptions<>(upsert, rows, delay, start, checkpoint, rejectLimit, rejectHandler);
  }

  /** The longest that a row waits for others. */
  public Duration commitAfter() {
    return delay;
  }

  /** Starts after this many source rows, as {@link LoadFailedException#done} gives them. */
  public LoadOptions<T> resumeAt(long done) {
    return new LoadOptions<>(upsert, rows, delay, done, checkpoint, rejectLimit, rejectHandler);
  }

  /** The source rows that are passed over. */
  public long resumeAt() {
    return start;
  }

  /**
   * Records the position under this name with each commit, in the table {@code sluice_checkpoint},
   * and starts from where that name has got to. The source must give the same rows in the same
   * order.
   */
  public LoadOptions<T> checkpoint(String name) {
    return new LoadOptions<>(upsert, rows, delay, start, name, rejectLimit, rejectHandler);
  }

  /** The name of the checkpoint, if there is one. */
  public Optional<String> checkpoint() {
    return Optional.ofNullable(checkpoint);
  }

  /**
   * Hands rows that are refused for their values to a handler, in source order, and goes on. One
   * more than {@code limit} fails the load. The handler runs within the transaction that passes the
   * row, so what it writes to this database is stored exactly once; anything else may see a row
   * again on resume.
   */
  public LoadOptions<T> rejectUpTo(long limit, Function<Rejected<T>, Publisher<?>> handler) {
    return new LoadOptions<>(upsert, rows, delay, start, checkpoint, limit, handler);
  }

  /** The most rows that may be rejected. */
  public long rejectLimit() {
    return rejectLimit;
  }

  /** The handler of rejected rows, if there is one. */
  public Optional<Function<Rejected<T>, Publisher<?>>> rejectHandler() {
    return Optional.ofNullable(rejectHandler);
  }

  private static <T> LoadOptions<T> defaults(boolean upsert) {
    return new LoadOptions<>(upsert, 20_000, Duration.ofSeconds(1), 0, null, 0, null);
  }
}
