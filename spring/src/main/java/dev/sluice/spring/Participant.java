package dev.sluice.spring;

import dev.sluice.connection.TransactionLender.Loan;
import io.r2dbc.spi.Connection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.r2dbc.connection.ConnectionHolder;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;
import reactor.util.Loggers;

/**
 * Sluice's part in one of Spring's transactions, which makes its end wait for Sluice's statements.
 * The loan is filed under the connection's holder, so it is out of sight while that is suspended.
 */
record Participant(TransactionSynchronizationManager resources, ConnectionHolder holder, Loan loan)
    implements TransactionSynchronization, Ordered {

  static Loan join(
      TransactionSynchronizationManager resources,
      ConnectionHolder holder,
      Function<Connection, Loan> lend) {
    Loan loan = loanOf(resources, holder);
    if (loan == null) {
      loan = lend.apply(holder.getConnection());
      resources.bindResource(holder, loan);
      resources.registerSynchronization(new Participant(resources, holder, loan));
    }
    return loan;
  }

  static @Nullable Loan loanOf(
      TransactionSynchronizationManager resources, @Nullable Object holder) {
    return holder == null ? null : (Loan) resources.getResource(holder);
  }

  /** First, so that the application's own {@code afterCommit} finds the ended loan gone. */
  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  /** A reactive manager ignores the holder's rollback-only mark, but rolls back on this error. */
  @Override
  public Mono<Void> beforeCommit(boolean readOnly) {
    return loan.verify();
  }

  @Override
  public Mono<Void> beforeCompletion() {
    return loan.end();
  }

  /**
   * Work can fail after {@link #beforeCommit}, and only the starter's manager checks again. Under
   * another the loan has undone all by now. Spring hides this error behind one of its own.
   */
  @Override
  public Mono<Void> afterCommit() {
    return forget()
        .then(loan.verify())
        .doOnError(error -> Loggers.getLogger(Participant.class).warn("{}", error.getMessage()));
  }

  @Override
  public Mono<Void> afterCompletion(int status) {
    return forget().then(loan.release(status == STATUS_COMMITTED));
  }

  private Mono<Void> forget() {
    return Mono.fromRunnable(() -> resources.unbindResourceIfPossible(holder));
  }
}
