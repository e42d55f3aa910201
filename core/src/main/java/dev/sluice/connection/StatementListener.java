package dev.sluice.connection;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/**
 * Sees each statement that Sluice runs for a caller, and never its bound values. Begin, commit, the
 * pieces of an upload and looks at the catalog are left out. It is called on threads that must not
 * block; what it throws is logged and does not affect the statement.
 */
@FunctionalInterface
public interface StatementListener {
  /** How a statement ended. */
  enum Outcome {
    /** It ran to its end. */
    SUCCESS,
    /** It failed. */
    ERROR,
    /** Its subscriber cancelled. */
    CANCELLED
  }

  /**
   * A statement that has ended.
   *
   * @param operation what asked for it, such as {@code Track.insertAll}
   * @param sql its text
   * @param rows how many rows it changed or gave
   * @param duration how long it took, without the wait for a connection; for a stream, until its
   *     last page was read
   * @param outcome how it ended
   * @param error why it failed, if it did
   * @param context its subscriber's context
   */
  record Event(
      String operation,
      String sql,
      long rows,
      Duration duration,
      Outcome outcome,
      @Nullable Throwable error,
      ContextView context) {}

  /** Called once for each statement, before its result is signalled. */
  void onStatement(Event event);

  /**
   * Called as a statement starts, for a listener that keeps something until its end, such as a
   * span.
   *
   * @return the listener that hears of this statement's end
   */
  default StatementListener onStart(String operation, String sql, ContextView context) {
    return this;
  }
}
