package dev.sluice.connection.internal;

import dev.sluice.dialect.Session;
import io.r2dbc.spi.Connection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/**
 * The caller's factory or pool. It may choose a database, or prepare a connection, by the context
 * of a request, so a connection goes only to the waiter that it was asked for.
 */
final class CallersFactory implements ConnectionSupply {
  /** With this many requests in a pool's queue whose waiters have left, new ones are held back. */
  private static final int MOST_ABANDONED = 8;

  private final FactoryCalls factory;
  private final Set<Waiter> heldBack = new LinkedHashSet<>();
  private volatile int abandoned;

  CallersFactory(FactoryCalls factory) {
    this.factory = factory;
  }

  @Override
  public void serve(Waiter waiter) {
    if (abandoned < MOST_ABANDONED || !factory.hasQueue() || !holdBack(waiter)) {
      ask(waiter);
    }
  }

  @Override
  public Mono<Void> takeBack(Connection connection, @Nullable Session session) {
    return factory.close(connection);
  }

  private void ask(Waiter waiter) {
    Request request = new Request(waiter);
    waiter.waitsFor(request::withdraw);
    factory.open().subscribe(request);
  }

  private synchronized boolean holdBack(Waiter waiter) {
    waiter.waitsFor(() -> forget(waiter));
    return abandoned >= MOST_ABANDONED && heldBack.add(waiter);
  }

  private synchronized void forget(Waiter waiter) {
    heldBack.remove(waiter);
  }

  /** Gives the waiters that need be held back no longer. */
  private synchronized List<Waiter> countAbandoned(int more) {
    abandoned += more;
    if (abandoned >= MOST_ABANDONED) {
      return List.of();
    }
    List<Waiter> free = List.copyOf(heldBack);
    heldBack.clear();
    return free;
  }

  private final class Request extends BaseSubscriber<Connection> {
    private final Context context;
    private @Nullable Waiter waiter;

    Request(Waiter waiter) {
      this.waiter = waiter;
      this.context = waiter.context();
    }

    void withdraw() {
      if (takeWaiter() != null) {
        countAbandoned(1).forEach(CallersFactory.this::ask);
      }
    }

    @Override
    public Context currentContext() {
      return context;
    }

    @Override
    protected void hookOnNext(Connection connection) {
      Waiter served = answer();
      if (served == null) {
        factory.close(connection).contextWrite(context).subscribe();
      } else {
        served.receive(connection);
      }
    }

    @Override
    protected void hookOnError(Throwable error) {
      Waiter refused = answer();
      if (refused != null) {
        refused.fail(error);
      }
    }

    private @Nullable Waiter answer() {
      Waiter current = takeWaiter();
      if (current == null) {
        countAbandoned(-1).forEach(CallersFactory.this::ask);
      }
      return current;
    }

    private synchronized @Nullable Waiter takeWaiter() {
      Waiter current = waiter;
      waiter = null;
      return current;
    }
  }
}
