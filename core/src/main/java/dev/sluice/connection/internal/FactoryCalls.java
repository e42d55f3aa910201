package dev.sluice.connection.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Dialect;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.PoolMetrics;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.R2dbcNonTransientResourceException;
import io.r2dbc.spi.Wrapped;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Opens and closes the connections of a factory, clear of the traps that a pool sets. */
final class FactoryCalls {
  /** After a server restart a pool hands out each dead connection once, as an error. */
  private static final Retry SKIP_DEAD =
      Retry.max(1000)
          .filter(DeadConnection.class::isInstance)
          .onRetryExhaustedThrow((spec, last) -> requireNonNull(last.failure().getCause()));

  private final Dialect dialect;
  private final @Nullable PoolMetrics pool;
  private final Mono<Connection> open;

  FactoryCalls(ConnectionFactory factory, Dialect dialect) {
    PoolMetrics pool = metricsOf(factory);
    this.pool = pool;
    Mono<Connection> attempt =
        Mono.defer(
            () -> {
              boolean reuses = pool != null && pool.idleSize() > 0;
              // Mono.from would cancel after the value, at which a pool takes its connection back.
              return Mono.<Connection>fromDirect(factory.create())
                  .onErrorMap(error -> reuses || failedValidation(error), DeadConnection::new);
            });
    this.dialect = dialect;
    this.open = dialect.offload(attempt.retryWhen(SKIP_DEAD));
  }

  /** Whether it is a pool in which a new request would wait behind others. */
  boolean hasQueue() {
    return pool != null && pool.pendingAcquireSize() > 0;
  }

  Mono<Connection> open() {
    return open;
  }

  /**
   * A pool signals the end before it has finished with the connection, and fails if it is closed in
   * between. So this also waits for the call to return.
   */
  Mono<Void> close(Connection connection) {
    Mono<Void> close =
        Mono.defer(() -> Mono.fromDirect(connection.close()))
            .onErrorResume(error -> CleanUps.report(ConnectionSource.RELEASE, error, dialect));
    return dialect.offload(
        Mono.deferContextual(
            context -> Mono.fromFuture(close.contextWrite(context).toFuture(), true)));
  }

  private static @Nullable PoolMetrics metricsOf(Object factory) {
    if (factory instanceof ConnectionPool pool) {
      return pool.getMetrics().orElse(null);
    }
    return factory instanceof Wrapped<?> wrapper
            && wrapper.unwrap() instanceof ConnectionFactory inner
            && !inner.equals(factory)
        ? metricsOf(inner)
        : null;
  }

  private static boolean failedValidation(Throwable error) {
    return error instanceof R2dbcNonTransientResourceException
        && String.valueOf(error.getMessage()).contains("validation failed");
  }

  /** The failure of a connection that the pool had kept, and has now dropped. */
  private static final class DeadConnection extends RuntimeException {
    private static final long serialVersionUID = 1L;

    DeadConnection(Throwable cause) {
      super(null, cause, false, false);
    }
  }
}
