package dev.sluice.connection;

import dev.sluice.error.ConflictException;
import io.r2dbc.spi.IsolationLevel;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a transaction runs. Immutable: each method returns a copy. */
public final class TransactionOptions {
  /** How a unit of work relates to a transaction that is already open. */
  public enum Nesting {
    /** Joins it, so that a failure dooms the whole. With none open, begins one. */
    JOIN,
    /** Joins it, and fails if none is open. */
    REQUIRE,
    /**
     * Runs under a savepoint, so that a failure undoes only this work. With none open, begins one.
     */
    SAVEPOINT,
    /** Begins its own on another connection, and commits whatever becomes of the outer one. */
    INDEPENDENT
  }

  private static final TransactionOptions DEFAULTS =
      new TransactionOptions(Nesting.JOIN, null, false, null, 0, Duration.ZERO);

  private final Nesting nesting;
  private final @Nullable IsolationLevel isolation;
  private final boolean readOnly;
  private final @Nullable Duration timeout;
  private final int retries;
  private final Duration backoff;

  private TransactionOptions(
      Nesting nesting,
      @Nullable IsolationLevel isolation,
      boolean readOnly,
      @Nullable Duration timeout,
      int retries,
      Duration backoff) {
    this.nesting = nesting;
    this.isolation = isolation;
    this.readOnly = readOnly;
    this.timeout = timeout;
    this.retries = retries;
    this.backoff = backoff;
  }

  /** Joins or begins; the connection's own isolation; no time limit and no retry. */
  public static TransactionOptions defaults() {
    return DEFAULTS;
  }

  /** Sets how it relates to an open transaction. */
  public TransactionOptions nesting(Nesting nesting) {
    return new TransactionOptions(nesting, isolation, readOnly, timeout, retries, backoff);
  }

  /** How it relates to an open transaction. */
  public Nesting nesting() {
    return nesting;
  }

  /**
   * Sets the isolation level. Within a transaction that was not begun at this level, it is an
   * error.
   */
  public TransactionOptions isolation(IsolationLevel isolation) {
    return new TransactionOptions(nesting, isolation, readOnly, timeout, retries, backoff);
  }

  /** The isolation level, if one was set. */
  public Optional<IsolationLevel> isolation() {
    return Optional.ofNullable(isolation);
  }

  /** Refuses every write in the unit of work. */
  public TransactionOptions readOnly() {
    return new TransactionOptions(nesting, isolation, true, timeout, retries, backoff);
  }

  /** Whether writes are refused. */
  public boolean isReadOnly() {
    return readOnly;
  }

  /**
   * Limits each attempt at the work; past it, the running statement is stopped and all is undone. A
   * commit that has no answer some seconds past this limit has an unknown outcome.
   */
  public TransactionOptions timeout(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw new IllegalArgumentException("A timeout must be positive.");
    }
    return new TransactionOptions(nesting, isolation, readOnly, timeout, retries, backoff);
  }

  /** The time limit, if one was set. */
  public Optional<Duration> timeout() {
    return Optional.ofNullable(timeout);
  }

  /**
   * Subscribes to the work again after a {@link ConflictException}, up to {@code times} times. The
   * pause starts at {@code backoff} and doubles, with jitter, up to 32 times that. Only a unit that
   * begins its own transaction is retried, and a stream only if it has emitted nothing.
   */
  public TransactionOptions retry(int times, Duration backoff) {
    if (times < 0 || backoff.isNegative()) {
      throw new IllegalArgumentException("Retries and their backoff must not be negative.");
    }
    return new TransactionOptions(nesting, isolation, readOnly, timeout, times, backoff);
  }

  /** How often the work may be run again. */
  public int retries() {
    return retries;
  }

  /** The first pause before running it again. */
  public Duration backoff() {
    return backoff;
  }
}
