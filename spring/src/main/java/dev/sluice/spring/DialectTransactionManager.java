package dev.sluice.spring;

import dev.sluice.connection.TransactionLender.Loan;
import dev.sluice.dialect.Dialect;
import io.r2dbc.spi.ConnectionFactory;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.reactive.GenericReactiveTransaction;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;

/**
 * Spring's manager, with its steps on threads that suit the driver. It also tells Sluice of
 * savepoints, which no synchronization hears of.
 */
@SuppressWarnings("serial") // Like its superclass, it holds a factory and cannot be serialized.
final class DialectTransactionManager extends R2dbcTransactionManager {
  private final @Nullable Dialect dialect;

  DialectTransactionManager(ConnectionFactory factory) {
    super(factory);
    dialect = Dialect.named(factory.getMetadata().getName()).orElse(null);
  }

  @Override
  protected Mono<Void> doBegin(
      TransactionSynchronizationManager resources,
      Object transaction,
      TransactionDefinition definition) {
    Mono<Void> begin = offload(() -> super.doBegin(resources, transaction, definition));
    // Rolling back to a savepoint must not excuse a failure that came before it.
    return Mono.defer(
        () -> isExistingTransaction(transaction) ? verified(resources).then(begin) : begin);
  }

  @Override
  protected Mono<Void> doCommit(
      TransactionSynchronizationManager resources, GenericReactiveTransaction status) {
    Mono<Void> commit = offload(() -> super.doCommit(resources, status));
    // The application's own callbacks have run since the participant's check, and may be its first
    // use.
    return Mono.defer(
        () -> {
          Loan loan = status.isNested() ? null : loan(resources);
          return (loan == null ? Mono.<Void>empty() : loan.end())
              .then(verified(resources))
              .then(commit);
        });
  }

  @Override
  protected Mono<Void> doRollback(
      TransactionSynchronizationManager resources, GenericReactiveTransaction status) {
    Mono<Void> rollback = offload(() -> super.doRollback(resources, status));
    return Mono.defer(
        () -> {
          Loan loan = status.isNested() ? loan(resources) : null;
          return loan == null ? rollback : loan.recover(rollback);
        });
  }

  @Override
  protected Mono<Void> doCleanupAfterCompletion(
      TransactionSynchronizationManager resources, Object transaction) {
    return offload(() -> super.doCleanupAfterCompletion(resources, transaction));
  }

  private Mono<Void> verified(TransactionSynchronizationManager resources) {
    Loan loan = loan(resources);
    return loan == null ? Mono.empty() : loan.verify();
  }

  private @Nullable Loan loan(TransactionSynchronizationManager resources) {
    return Participant.loanOf(resources, resources.getResource(obtainConnectionFactory()));
  }

  private Mono<Void> offload(Supplier<Mono<Void>> step) {
    return dialect == null ? Mono.defer(step) : dialect.offload(Mono.defer(step));
  }
}
