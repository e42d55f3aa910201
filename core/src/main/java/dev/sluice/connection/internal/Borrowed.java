package dev.sluice.connection.internal;

import dev.sluice.connection.TransactionLender;
import dev.sluice.dialect.Dialect;
import io.r2dbc.spi.Connection;
import reactor.core.publisher.Mono;

/** A lent transaction, as one scope that lasts until its lender ends it. */
final class Borrowed implements TransactionLender.Loan {
  private static final Operation VERIFY = new Operation("Commit", Operation.Effect.CONTROL);
  private static final Operation END =
      new Operation("Ending a transaction", Operation.Effect.CONTROL);

  final Scope scope;

  Borrowed(Dialect dialect, Connection connection) {
    scope =
        Scope.lent(dialect.session(connection), dialect, connection.getTransactionIsolationLevel());
  }

  @Override
  public Mono<Void> verify() {
    return scope.run(VERIFY, session -> Mono.empty());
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

  @Override
  public Mono<Void> end() {
    return Mono.fromRunnable(scope::end).then(scope.always(END, Mono::empty));
  }

  @Override
  public Mono<Void> release(boolean committed) {
    return scope
        .always(
            END,
            () -> {
              if (!committed) {
                scope.onRollback.forEach(Runnable::run);
              }
              return scope.session.isReusable() ? Mono.<Void>empty() : scope.session.abort();
            })
        .onErrorComplete();
  }
}
