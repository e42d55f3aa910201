package dev.sluice.connection;

import dev.sluice.annotation.Machinery;
import io.r2dbc.spi.Connection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * Lends Sluice the transactions that a framework manages. Work joins a lent transaction as it would
 * one of Sluice's own: statements take turns, and a failure dooms it. The lender commits or rolls
 * back.
 */
@FunctionalInterface
@Machinery
public interface TransactionLender {
  /**
   * The loan of the transaction that is open in a subscriber's context, or null if there is none.
   * It is asked for every statement, and must not block.
   *
   * @param lend makes a loan; call it once for each transaction, and keep the result
   */
  @Nullable Loan current(ContextView context, Function<Connection, Loan> lend);

  /** Sluice's share in one transaction. Each method first waits for the statements in its queue. */
  interface Loan {
    /** Before a commit or a savepoint: fails if the transaction is doomed, and names the cause. */
    Mono<Void> verify();

    /** Runs a rollback to a savepoint, after which the transaction is no longer doomed. */
    Mono<Void> recover(Mono<Void> rollback);

    /**
     * Just before the commit or rollback: refuses every statement that has not started, and undoes
     * a doomed transaction. A commit must be followed by {@link #verify}.
     */
    Mono<Void> end();

    /** After the commit or rollback: closes the connection if it is unfit for another user. */
    Mono<Void> release(boolean committed);
  }
}
