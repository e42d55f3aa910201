package dev.sluice.connection.internal;

import dev.sluice.connection.TransactionLender;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Session;
import io.r2dbc.spi.Connection;
import reactor.core.publisher.Mono;

/** A lent transaction, as one scope that lasts until its lender ends it. */
final class LentTransaction implements TransactionLender.Loan {
  private static final Operation VERIFY = new Operation("Commit", Operation.Effect.CONTROL);
  private static final Operation END =
      new Operation("Ending a transaction", Operation.Effect.CONTROL);

  final Scope scope;

  LentTransaction(Dialect dialect, Connection connection) {
    scope =
        Scope.lent(dialect.session(connection), dialect, connection.getTransactionIsolationLevel());
  }

  @Override
  public Mono<Void> verify() {
    return scope.always(VERIFY, () -> Mono.fromRunnable(() -> scope.requireUnfailed(VERIFY)));
  }

  /**
   * Which work came before the savepoint is not known, so all of it is told that it may be gone.
   */
  @Override
  public Mono<Void> recover(Mono<Void> rollback) {
    return scope.always(
        END,
        () ->
            rollback.doOnSuccess(
                undone -> {
                  scope.recover();
                  scope.onRollback.forEach(Runnable::run);
                }));
  }

  /** A lender may be past its last check, and commit. It then finds the failed work undone. */
  @Override
  public Mono<Void> end() {
    return Mono.fromRunnable(scope::end)
        .then(
            scope.always(
                END, () -> scope.cleanUps.closeResults().then(Mono.defer(this::undoIfFailed))));
  }

  @Override
  public Mono<Void> release(boolean committed) {
    return scope.always(
        END,
        () -> {
          if (!committed || scope.failure() != null) {
            scope.onRollback.forEach(Runnable::run);
          }
          return scope.cleanUps.closeIfUnfit();
        });
  }

  /** A new transaction follows, so that nothing that the lender still runs commits itself. */
  private Mono<Void> undoIfFailed() {
    Session session = scope.session;
    return scope.failure() == null
        ? Mono.empty()
        : scope.cleanUps.attempt(
            CleanUps.ROLLBACK,
            () -> session.rollback().then(Mono.defer(() -> session.begin(null, false))));
  }
}
