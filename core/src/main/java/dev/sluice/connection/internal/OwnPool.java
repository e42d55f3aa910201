package dev.sluice.connection.internal;

import dev.sluice.dialect.Session;
import io.r2dbc.spi.Connection;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * A pool that only Sluice draws on, so that any connection suits any waiter. A busy connection goes
 * straight from one call to the next, as the way through the pool and its thread costs a third of a
 * small query. It still returns every so often, for the pool to check its age.
 */
final class OwnPool implements ConnectionSupply {
  private static final Duration AWAY_FROM_THE_POOL = Duration.ofMillis(100);

  /** A connection that may pass between calls. */
  private static final class Kept {
    final Connection connection;
    final Session session;

    /** Work that ends as it is given the connection must not nest the next hand-over in this. */
    volatile boolean passing;

    boolean due;

    Kept(Connection connection, Session session) {
      this.connection = connection;
      this.session = session;
    }
  }

  private final FactoryCalls pool;
  private final Deadlines returns = new Deadlines(AWAY_FROM_THE_POOL);
  private final Set<Waiter> waiting = new LinkedHashSet<>();
  private final IdentityHashMap<Connection, Kept> kept = new IdentityHashMap<>();
  private final Deque<Kept> spare = new ArrayDeque<>();
  private boolean keeps;

  /** The pool's unanswered requests, of which there is at least one for each waiter. */
  private int asked;

  /**
   * @param keeps false if the pool is to see every use of a connection
   */
  OwnPool(FactoryCalls pool, boolean keeps) {
    this.pool = pool;
    this.keeps = keeps;
  }

  @Override
  public void serve(Waiter waiter) {
    waiter.waitsFor(() -> withdraw(waiter));
    Kept ready;
    boolean asks = false;
    synchronized (this) {
      ready = spare.pollLast();
      if (ready == null) {
        waiting.add(waiter);
        asks = asked < waiting.size();
        asked += asks ? 1 : 0;
      }
    }
    if (asks) {
      pool.open().subscribe(this::arrive, this::refuse);
    } else if (ready != null && ready.session.isOpen()) {
      waiter.receive(ready.connection);
    } else if (ready != null) {
      toPool(ready.connection).subscribe();
      serve(waiter);
    }
  }

  @Override
  public Mono<Void> takeBack(Connection connection, @Nullable Session session) {
    if (session == null || !session.isOpen()) {
      return toPool(connection);
    }
    Kept passed;
    Waiter next = null;
    synchronized (this) {
      passed = keeps ? keep(connection, session) : null;
      if (passed != null && (next = nextWaiter()) == null) {
        spare.addLast(passed);
      }
    }
    if (passed == null) {
      return toPool(connection);
    } else if (next != null) {
      passed.passing = true;
      next.receive(connection);
      passed.passing = false;
    }
    return Mono.empty();
  }

  /** Returns the spare connections, and keeps no more. */
  Mono<Void> stopKeeping() {
    return Flux.defer(() -> Flux.fromIterable(takeSpares()))
        .concatMap(each -> toPool(each.connection))
        .then();
  }

  /** Null if it is time for the connection to go back. */
  private @Nullable Kept keep(Connection connection, Session session) {
    Kept known = kept.get(connection);
    if (known != null) {
      return known.due || (known.passing && !waiting.isEmpty()) ? null : known;
    }
    Kept fresh = new Kept(connection, session);
    kept.put(connection, fresh);
    returns.start(() -> expire(fresh));
    return fresh;
  }

  private void expire(Kept old) {
    boolean idle;
    synchronized (this) {
      old.due = true;
      idle = spare.remove(old);
    }
    if (idle) {
      toPool(old.connection).subscribe();
    }
  }

  private Mono<Void> toPool(Connection connection) {
    synchronized (this) {
      kept.remove(connection);
    }
    return pool.close(connection);
  }

  private void arrive(Connection connection) {
    Waiter next;
    synchronized (this) {
      asked--;
      next = nextWaiter();
    }
    if (next == null) {
      pool.close(connection).subscribe();
    } else {
      next.receive(connection);
    }
  }

  private void refuse(Throwable error) {
    Waiter refused;
    synchronized (this) {
      refused = --asked < waiting.size() ? nextWaiter() : null;
    }
    if (refused != null) {
      refused.fail(error);
    }
  }

  private @Nullable Waiter nextWaiter() {
    if (waiting.isEmpty()) {
      return null;
    }
    Iterator<Waiter> inOrder = waiting.iterator();
    Waiter first = inOrder.next();
    inOrder.remove();
    return first;
  }

  private synchronized void withdraw(Waiter waiter) {
    waiting.remove(waiter);
  }

  private synchronized List<Kept> takeSpares() {
    keeps = false;
    List<Kept> taken = List.copyOf(spare);
    spare.clear();
    return taken;
  }
}
