package dev.sluice.spring;

import dev.sluice.DatabaseBuilder;
import dev.sluice.connection.TransactionLender;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.r2dbc.connection.ConnectionHolder;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.util.context.ContextView;

/**
 * Lends Sluice the transactions of an {@code R2dbcTransactionManager}. The starter's database has
 * one; give one to {@link DatabaseBuilder#transactions} for a database that you build yourself.
 */
public final class SpringTransactions implements TransactionLender {
  private final ConnectionFactory factory;

  /** For the manager of this factory. */
  public SpringTransactions(ConnectionFactory factory) {
    this.factory = factory;
  }

  @Override
  public @Nullable Loan current(ContextView context, Function<Connection, Loan> lend) {
    TransactionContext transaction = context.getOrDefault(TransactionContext.class, null);
    if (transaction == null) {
      return null;
    }
    TransactionSynchronizationManager resources =
        new TransactionSynchronizationManager(transaction);
    // Statements may start on several threads at once, and must all find the same loan.
    synchronized (transaction) {
      return resources.isActualTransactionActive()
              && resources.isSynchronizationActive()
              && resources.getResource(factory) instanceof ConnectionHolder holder
          ? Participant.join(resources, holder, lend)
          : null;
    }
  }
}
