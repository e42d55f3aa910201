package dev.sluice.connection.internal;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.Logger;
import reactor.util.Loggers;

/**
 * What a scope has left on its connection, and the undoing of it. Each method runs in the scope's
 * turn. None fails, so that it cannot hide why the work did: a failure is logged, and its
 * connection is closed instead of being used again.
 */
public final class CleanUps {
  static final Operation CLOSE = new Operation("Closing a result", Operation.Effect.CONTROL);
  static final Operation DISCARD = new Operation(CLOSE.name(), Operation.Effect.DISCARD);
  static final Operation ROLLBACK = new Operation("Rollback", Operation.Effect.CONTROL);

  private static final Logger LOG = Loggers.getLogger(CleanUps.class);
  private static final Operation ABORT =
      new Operation("Closing an unfit connection", Operation.Effect.CONTROL);

  private final Scope scope;
  private final @Nullable CleanUps outer;
  private final List<Cursor> open = new ArrayList<>();
  private volatile boolean failed;
  private volatile boolean hasResults;
  private volatile boolean keepsResults;

  /**
   * @param outer those of the scope that this one lies within
   */
  CleanUps(Scope scope, @Nullable CleanUps outer) {
    this.scope = scope;
    this.outer = outer;
  }

  /** Logs the failure of a clean-up, and completes. */
  public static Mono<Void> report(Operation step, Throwable error, Dialect dialect) {
    // Only the message, as the driver's exception may quote a value.
    LOG.warn("A clean-up failed. {}", Errors.explain(step, error, dialect, false).getMessage());
    return Mono.empty();
  }

  /** Notes whether a result still holds anything on the connection. */
  void track(Cursor cursor, boolean isOpen) {
    open.remove(cursor);
    if (isOpen) {
      open.add(cursor);
    }
    hasResults = !open.isEmpty();
  }

  /** May be asked out of turn. */
  boolean mayHaveResults() {
    return hasResults;
  }

  /** Closes a result, unless the end of the scope has. */
  Mono<Void> close(Cursor cursor) {
    return open.remove(cursor) ? attempt(CLOSE, cursor::close) : Mono.empty();
  }

  /** A subscriber's cancellation may reach the scope before it reaches its result. */
  Mono<Void> closeResults() {
    return open.isEmpty()
        ? Mono.empty()
        : Flux.fromIterable(List.copyOf(open)).concatMap(this::close).then();
  }

  /** Lets the open results outlive this scope, should it commit. */
  void keepResults() {
    keepsResults = true;
  }

  /** Runs the commit, and leaves the results that are kept to the scope around this one. */
  Mono<Void> committing(Mono<Void> commit) {
    CleanUps heir = outer;
    return keepsResults && heir != null
        ? commit.doOnSuccess(done -> heir.open.addAll(open))
        : closeResults().then(commit);
  }

  /**
   * Whether {@link #leaveIdle} would find nothing to do. It may be asked while no turn is taken.
   */
  boolean isNeedless() {
    try {
      return open.isEmpty()
          && !failed
          && !scope.session.inTransaction()
          && scope.session.isReusable();
    } catch (RuntimeException metAgainByTheCleanUp) {
      return false;
    }
  }

  /** The caller's own SQL may have begun a transaction, which a pool would pass on. */
  Mono<Void> leaveIdle() {
    Session session = scope.session;
    return closeResults()
        .then(attempt(ROLLBACK, () -> session.inTransaction() ? session.rollback() : Mono.empty()))
        .then(closeIfUnfit());
  }

  Mono<Void> closeIfUnfit() {
    return attempt(
        ABORT, () -> failed || !scope.session.isReusable() ? scope.session.abort() : Mono.empty());
  }

  Mono<Void> attempt(Operation step, Supplier<Mono<Void>> action) {
    return Mono.defer(action).onErrorResume(error -> fail(step, error));
  }

  Mono<Void> fail(Operation step, Throwable error) {
    for (CleanUps each = this; each != null; each = each.outer) {
      each.failed = true;
    }
    scope.doom(Errors.explain(step, error, scope.dialect, false));
    return report(step, error, scope.dialect);
  }
}
