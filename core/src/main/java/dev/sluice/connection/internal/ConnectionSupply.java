package dev.sluice.connection.internal;

import dev.sluice.dialect.Session;
import io.r2dbc.spi.Connection;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/**
 * Serves those who wait for a connection. No request to a pool is ever cancelled, because a pool
 * that is handing over a connection just then loses it for good.
 */
interface ConnectionSupply {

  /** Whoever wants a connection. */
  interface Waiter {
    Context context();

    /** Tells it how to say that it has stopped waiting. */
    void waitsFor(Runnable withdraw);

    /** Takes the connection, which it must give back even if it has left. */
    void receive(Connection connection);

    void fail(Throwable error);
  }

  void serve(Waiter waiter);

  /**
   * Takes back an idle connection, and never fails.
   *
   * @param session its last session, if that has left it fit for another
   */
  Mono<Void> takeBack(Connection connection, @Nullable Session session);

  /** Always this connection, which stays open. */
  static ConnectionSupply of(Connection lent) {
    return new ConnectionSupply() {
      @Override
      public void serve(Waiter waiter) {
        waiter.receive(lent);
      }

      @Override
      public Mono<Void> takeBack(Connection connection, @Nullable Session session) {
        return Mono.empty();
      }
    };
  }
}
