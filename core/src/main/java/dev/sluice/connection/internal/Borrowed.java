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

  @Override
  public Mono<Void> recover(Mono<Void> rollback) {
    return scope.always(END, () -> rollback.doOnSuccess(undone -> scope.recover()));
  }

  @Override
  public Mono<Void> end() {
    return Mono.fromRunnable(scope::end).then(scope.always(END, Mono::empty));
  }

  @Override
  public Mono<Void> release() {
    return scope
        .always(END, () -> scope.session.isReusable() ? Mono.empty() : scope.session.abort())
        .onErrorComplete();
  }
}
