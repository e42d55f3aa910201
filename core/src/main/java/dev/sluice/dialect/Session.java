package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.IsolationLevel;
import io.r2dbc.spi.Wrapped;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * One acquired connection, as its dialect drives it. Sluice subscribes to one operation at a time
 * and does not cancel it. Only {@link #interrupt} and {@link #abort} may overlap another, and are
 * given up if they hang. An operation completes only when the server has finished it, and never
 * blocks its caller.
 */
@Machinery
public interface Session {
  /** Whether a transaction is open, whoever began it. */
  boolean inTransaction();

  /** Begins a transaction, at the connection's own level if {@code isolation} is null. */
  Mono<Void> begin(@Nullable IsolationLevel isolation, boolean readOnly);

  /**
   * As {@link #begin}, where nobody else uses the connection, so it may go with the first
   * statement.
   */
  default Mono<Void> beginLazily(@Nullable IsolationLevel isolation, boolean readOnly) {
    return begin(isolation, readOnly);
  }

  /**
   * Whether queries that are read whole may overlap outside a transaction, each with its own
   * outcome.
   */
  default boolean pipelines() {
    return false;
  }

  /** Commits, and restores whatever {@link #begin} changed. */
  Mono<Void> commit();

  /** Rolls back, and restores whatever {@link #begin} changed. It also follows a failed commit. */
  Mono<Void> rollback();

  /** Runs a statement and emits how many rows it changed. */
  Mono<Long> execute(Sql sql);

  /**
   * Opens a result.
   *
   * @param interleaved whether other statements must be able to run between fetches, in which case
   *     no more rows than were asked for may be held in memory either
   * @param rows takes each row, and never throws
   */
  Cursor query(Sql sql, boolean interleaved, Consumer<Row> rows);

  /** Opens an interleaved result that stays open when the transaction that started it commits. */
  default Cursor heldQuery(Sql sql, Consumer<Row> rows) {
    return query(sql, true, rows);
  }

  /**
   * Opens a range of a large value as rows of one {@code byte[]} each, all from one version of it.
   * There is no row if the value is null or its row is gone, and at least one otherwise. It is
   * interleaved, as {@link #query} has it.
   *
   * @param value selects the value, as the one column of at most one row
   */
  Cursor slices(Sql value, long offset, long length, Consumer<Row> rows);

  /** Starts collecting a large value, within the open transaction. */
  Upload upload();

  /** Finds the faster ways to do this write for many rows, during the open transaction. */
  default Mono<Bulk> bulk(Write write) {
    return Mono.just(Bulk.NONE);
  }

  /** What this write will meet in its table; empty if the {@link Inspection} tells all of that. */
  default Mono<Target> target(Write write) {
    return Mono.empty();
  }

  /** Asks the server to stop the running operation, which then fails. */
  Mono<Void> interrupt();

  /** Whether the connection is fit for another user. It is not if an interrupt may still arrive. */
  boolean isReusable();

  /**
   * Whether the connection is known to be open, without a word to the server. It may be asked after
   * the session has ended. Only such a connection passes from call to call outside its pool.
   */
  default boolean isOpen() {
    return false;
  }

  /** Closes the physical connection beneath any pool, failing whatever runs on it. */
  Mono<Void> abort();

  /** The driver's own connection, beneath every wrapper that can be unwrapped. */
  static Connection physical(Connection connection) {
    return connection instanceof Wrapped<?> wrapped && wrapped.unwrap() instanceof Connection inner
        ? physical(inner)
        : connection;
  }
}
