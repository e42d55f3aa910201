package dev.sluice.connection.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Dialect;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.PoolMetrics;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.R2dbcNonTransientResourceException;
import io.r2dbc.spi.Wrapped;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.retry.Retry;

/**
 * Asks a factory for connections. No request is ever cancelled, because a pool that is handing over
 * a connection just then loses it for good. A request whose waiter has left is passed to the next
 * one, or else its connection goes straight back.
 */
final class ConnectionRequests {
  /** After a server restart a pool hands out each dead connection once, as an error. */
  private static final Retry SKIP_DEAD =
      Retry.max(1000)
          .filter(DeadConnection.class::isInstance)
          .onRetryExhaustedThrow((spec, last) -> requireNonNull(last.failure().getCause()));

  /** Whoever wants a connection. */
  interface Waiter {
    Context context();

    /** Tells it how to say that it has stopped waiting. */
    void waitsFor(Runnable withdraw);

    /** Takes the connection, which it must give back even if it has left. */
    void receive(Connection connection);

    void fail(Throwable error);
  }

  private final Mono<Connection> connections;
  private final Consumer<Connection> giveBack;

  /** Null unless every request is alike; other factories may choose a database by the context. */
  private final @Nullable Queue<Request> unclaimed;

  private ConnectionRequests(
      Mono<Connection> connections, Consumer<Connection> giveBack, boolean alike) {
    this.connections = connections;
    this.giveBack = giveBack;
    this.unclaimed = alike ? new ConcurrentLinkedQueue<>() : null;
  }

  static ConnectionRequests to(
      ConnectionFactory factory, Dialect dialect, Consumer<Connection> giveBack) {
    PoolMetrics pool = metricsOf(factory);
    Mono<Connection> attempt =
        Mono.defer(
            () -> {
              boolean reuses = pool != null && pool.idleSize() > 0;
              // Mono.from would cancel after the value, at which a pool takes its connection back.
              return Mono.<Connection>fromDirect(factory.create())
                  .onErrorMap(error -> reuses || failedValidation(error), DeadConnection::new);
            });
    return new ConnectionRequests(
        dialect.offload(attempt.retryWhen(SKIP_DEAD)), giveBack, factory instanceof ConnectionPool);
  }

  /** Always this connection. */
  static ConnectionRequests of(Connection connection) {
    return new ConnectionRequests(Mono.just(connection), kept -> {}, false);
  }

  void serve(Waiter waiter) {
    for (Request left; unclaimed != null && (left = unclaimed.poll()) != null; ) {
      if (left.passTo(waiter)) {
        return;
      }
    }
    ask(waiter);
  }

  private void ask(Waiter waiter) {
    Request request = new Request(waiter);
    waiter.waitsFor(() -> request.withdraw(waiter));
    connections.subscribe(request);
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

  private final class Request extends BaseSubscriber<Connection> {
    private final Context context;
    private @Nullable Waiter waiter;
    private boolean passedOn;
    private boolean answered;

    Request(Waiter waiter) {
      this.waiter = waiter;
      this.context = waiter.context();
    }

    synchronized void withdraw(Waiter leaving) {
      if (leaving.equals(waiter)) {
        waiter = null;
        if (unclaimed != null) {
          unclaimed.add(this);
        }
      }
    }

    synchronized boolean passTo(Waiter next) {
      if (!answered) {
        waiter = next;
        passedOn = true;
        next.waitsFor(() -> withdraw(next));
      }
      return !answered;
    }

    @Override
    public Context currentContext() {
      return context;
    }

    @Override
    protected void hookOnNext(Connection connection) {
      Waiter served = answer();
      if (served == null) {
        giveBack.accept(connection);
      } else {
        served.receive(connection);
      }
    }

    /** An older request may have met a limit of the pool's that its new waiter has not reached. */
    @Override
    protected void hookOnError(Throwable error) {
      Waiter refused = answer();
      if (refused != null && passedOn) {
        ask(refused);
      } else if (refused != null) {
        refused.fail(error);
      }
    }

    private synchronized @Nullable Waiter answer() {
      Waiter current = waiter;
      waiter = null;
      answered = true;
      return current;
    }
  }
}
