package dev.sluice.connection.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Session;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TimedOutException;
import io.r2dbc.spi.Connection;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.util.context.Context;

/** Where connections come from, and the one routine that acquires and releases them. */
public final class ConnectionSource {
  static final Operation RELEASE =
      new Operation("Releasing a connection", Operation.Effect.CONTROL);

  private record Shared(Scope scope, int users) {}

  private final Dialect dialect;
  private final ConnectionSupply supply;
  private final boolean lent;
  private final Duration limit;
  private final Deadlines deadlines;

  /** The queues of connections that others hold, by physical connection, while calls use them. */
  private final Map<Object, Shared> shared;

  /** Connections that are waited for no longer than {@code limit}. */
  ConnectionSource(Dialect dialect, ConnectionSupply supply, Duration limit) {
    this(dialect, supply, false, limit, new ConcurrentHashMap<>());
  }

  private ConnectionSource(
      Dialect dialect,
      ConnectionSupply supply,
      boolean lent,
      Duration limit,
      Map<Object, Shared> shared) {
    this.dialect = dialect;
    this.supply = supply;
    this.lent = lent;
    this.limit = Timers.capped(limit);
    this.deadlines = new Deadlines(this.limit);
    this.shared = shared;
  }

  /** Always this connection, which stays open. */
  ConnectionSource lending(Connection connection) {
    return new ConnectionSource(dialect, ConnectionSupply.of(connection), true, limit, shared);
  }

  Dialect dialect() {
    return dialect;
  }

  Duration limit() {
    return limit;
  }

  /** Holds a connection while the work runs, and gives it back idle before signalling the end. */
  <R> Flux<R> use(Function<Scope, Flux<R>> work) {
    return Flux.usingWhen(
        Mono.fromSupplier(Lease::new),
        lease ->
            Mono.<Scope>create(sink -> lease.acquire(sink, sink::success, sink::error))
                .flatMapMany(work),
        Lease::release);
  }

  /** As {@link #use}, for work that gives at most one value, which follows the release. */
  <R> Mono<R> useOnce(Function<Scope, Mono<R>> work) {
    return Mono.create(sink -> new SingleUse<>(new Lease(), work, sink).start());
  }

  private static boolean isClosed(Throwable error) {
    return error.getClass().getSimpleName().equals("PoolShutdownException");
  }

  /** One wait for a connection, and then the holding of it. */
  final class Lease implements ConnectionSupply.Waiter {
    private volatile Deadlines.@Nullable Wait wait;
    private volatile Runnable withdraw = () -> {};
    private @Nullable MonoSink<?> caller;
    private Consumer<Scope> served = held -> {};
    private Consumer<Throwable> refused = error -> {};
    private @Nullable Connection connection;
    private @Nullable Scope scope;
    private boolean waiting = true;

    /** Calls one of the two, unless it is released first. */
    void acquire(MonoSink<?> caller, Consumer<Scope> served, Consumer<Throwable> refused) {
      this.caller = caller;
      this.served = served;
      this.refused = refused;
      wait = deadlines.start(this::giveUp);
      supply.serve(this);
    }

    @Override
    public Context context() {
      return Context.of(requireNonNull(caller).contextView());
    }

    @Override
    public void waitsFor(Runnable withdraw) {
      this.withdraw = withdraw;
    }

    @Override
    public void receive(Connection acquired) {
      Scope held = null;
      try {
        held = hold(acquired);
      } catch (RuntimeException | LinkageError e) {
        fail(e);
      }
      if (held != null) {
        served.accept(held);
      } else {
        supply.takeBack(acquired, null).subscribe();
      }
    }

    @Override
    public void fail(Throwable error) {
      if (stopWaiting()) {
        refused.accept(
            new SluiceException(
                isClosed(error)
                    ? "The database or its pool has been closed. Keep one Database open for as long as the application runs, and close it only after its work has completed."
                    : "Cannot connect to the database: "
                        + (error instanceof SluiceException
                            ? error.getMessage()
                            : dialect.classify(error).reason()),
                Urls.unlessSecret(error)));
      }
    }

    private void giveUp() {
      if (stopWaiting()) {
        withdraw.run();
        refused.accept(
            new TimedOutException(
                "No connection became free within "
                    + limit.toMillis()
                    + " ms. Either the server is out of reach, or the pool is too small for the load, or work that holds a connection is waiting for another: a query for each row of a stream, or an independent transaction. Put such work in one transaction, or raise maxSize."));
      }
    }

    /** True for the first of the connection, an error, the deadline and a cancellation. */
    private synchronized boolean stopWaiting() {
      boolean first = waiting;
      waiting = false;
      Deadlines.Wait timed = wait;
      if (first && timed != null) {
        timed.end();
      }
      return first;
    }

    private synchronized @Nullable Scope hold(Connection acquired) {
      if (!waiting) {
        return null;
      }
      Session session = dialect.session(acquired);
      scope =
          lent || session.inTransaction()
              ? shared.merge(
                      Session.physical(acquired),
                      new Shared(new Scope(session, dialect, false), 1),
                      (held, fresh) -> new Shared(held.scope, held.users + 1))
                  .scope
              : new Scope(session, dialect, true);
      connection = acquired;
      stopWaiting();
      return scope;
    }

    Mono<Void> release() {
      if (stopWaiting()) {
        withdraw.run();
      }
      Scope held = scope;
      Connection acquired = connection;
      if (held == null || acquired == null) {
        return Mono.empty();
      }
      Mono<Void> giveBack = Mono.defer(() -> supply.takeBack(acquired, null));
      if (held.exclusive) {
        held.end();
        if (!held.turns.isTaken() && held.cleanUps.isNeedless()) {
          return supply.takeBack(acquired, held.session);
        }
        Mono<Void> release = held.always(RELEASE, () -> held.cleanUps.leaveIdle().then(giveBack));
        return held.cleanUps.mayHaveResults()
            ? held.always(CleanUps.DISCARD, held.cleanUps::closeResults).then(release)
            : release;
      }
      // The queue is forgotten only in its turn, when nothing of this call can still be running.
      return held.always(
              RELEASE,
              () -> {
                shared.computeIfPresent(
                    Session.physical(acquired),
                    (key, used) -> used.users == 1 ? null : new Shared(used.scope, used.users - 1));
                return Mono.<Void>empty();
              })
          .then(giveBack);
    }
  }
}
