package dev.sluice.connection.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Session;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TimedOutException;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.R2dbcNonTransientResourceException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.util.Logger;
import reactor.util.Loggers;
import reactor.util.context.Context;
import reactor.util.retry.Retry;

/** Where connections come from, and the one routine that acquires and releases them. */
public final class Source {
  private static final Logger LOG = Loggers.getLogger(Source.class);
  private static final Operation RELEASE =
      new Operation("Releasing a connection", Operation.Effect.CONTROL);

  /** After a server restart a pool hands out each dead connection once, as an error. */
  private static final Retry SKIP_DEAD =
      Retry.max(1000)
          .filter(
              e ->
                  e instanceof R2dbcNonTransientResourceException
                      && String.valueOf(e.getMessage()).contains("validation failed"))
          .onRetryExhaustedThrow((spec, last) -> last.failure());

  private record Shared(Scope scope, int users) {}

  private final Dialect dialect;
  private final Mono<Connection> connections;
  private final Function<Connection, Publisher<Void>> giveBack;
  private final boolean lent;
  private final Duration limit;
  private final Deadlines deadlines;

  /** The queues of connections that others hold, by physical connection, while calls use them. */
  private final Map<Object, Shared> shared;

  /** Connections of a factory, waited for no longer than {@code limit}. */
  public Source(Dialect dialect, ConnectionFactory factory, Duration limit) {
    // Mono.from would cancel after the first value, at which a pool takes its connection back.
    this(
        dialect,
        dialect.offload(
            Mono.<Connection>defer(() -> Mono.fromDirect(factory.create())).retryWhen(SKIP_DEAD)),
        Connection::close,
        false,
        limit,
        new ConcurrentHashMap<>());
  }

  private Source(
      Dialect dialect,
      Mono<Connection> connections,
      Function<Connection, Publisher<Void>> giveBack,
      boolean lent,
      Duration limit,
      Map<Object, Shared> shared) {
    this.dialect = dialect;
    this.connections = connections;
    this.giveBack = giveBack;
    this.lent = lent;
    this.limit = limit;
    this.deadlines = new Deadlines(limit);
    this.shared = shared;
  }

  /** Always this connection, which stays open. */
  Source lending(Connection connection) {
    return new Source(dialect, Mono.just(connection), kept -> Mono.empty(), true, limit, shared);
  }

  Dialect dialect() {
    return dialect;
  }

  Duration limit() {
    return limit;
  }

  private static boolean isClosed(Throwable error) {
    return error.getClass().getSimpleName().equals("PoolShutdownException");
  }

  /** Holds a connection while the work runs, and gives it back idle before signalling the end. */
  <R> Flux<R> use(Function<Scope, Flux<R>> work) {
    return Flux.usingWhen(
        Mono.fromSupplier(Lease::new), lease -> lease.acquire().flatMapMany(work), Lease::release);
  }

  /**
   * One wait for a connection, and then the holding of it. A subscriber that leaves does not cancel
   * the wait, which races with the hand-over in a pool: the connection is taken and given back.
   */
  private final class Lease extends BaseSubscriber<Connection> {
    private Deadlines.@Nullable Wait wait;
    private @Nullable MonoSink<Scope> sink;
    private @Nullable Connection connection;
    private @Nullable Scope scope;
    private boolean released;

    Mono<Scope> acquire() {
      return Mono.create(
          waiting -> {
            sink = waiting;
            wait = deadlines.start(this::giveUp);
            connections.subscribe(this);
          });
    }

    @Override
    public Context currentContext() {
      return Context.of(requireNonNull(sink).contextView());
    }

    @Override
    protected void hookOnNext(Connection acquired) {
      requireNonNull(wait).end();
      Scope held = hold(acquired);
      if (held != null) {
        requireNonNull(sink).success(held);
      } else {
        close(acquired).subscribe(null, e -> {});
      }
    }

    @Override
    protected void hookOnError(Throwable error) {
      requireNonNull(wait).end();
      requireNonNull(sink)
          .error(
              new SluiceException(
                  isClosed(error)
                      ? "The database or its pool has been closed. Keep one Database open for as long as the application runs, and close it only after its work has completed."
                      : "Cannot connect to the database: " + dialect.classify(error).reason(),
                  Urls.unlessSecret(error)));
    }

    private synchronized @Nullable Scope hold(Connection acquired) {
      if (released) {
        return null;
      }
      Session session = dialect.session(acquired);
      connection = acquired;
      scope =
          lent || session.inTransaction()
              ? shared.merge(
                      Session.physical(acquired),
                      new Shared(new Scope(session, dialect, false), 1),
                      (held, fresh) -> new Shared(held.scope, held.users + 1))
                  .scope
              : new Scope(session, dialect, true);
      return scope;
    }

    private void giveUp() {
      synchronized (this) {
        if (connection != null) {
          return;
        }
        released = true;
      }
      cancel();
      requireNonNull(sink)
          .error(
              new TimedOutException(
                  "No connection became free within "
                      + limit.toMillis()
                      + " ms. Either the server is out of reach, or the pool is too small for the load, or work that holds a connection is waiting for another: a query for each row of a stream, or an independent transaction. Put such work in one transaction, or raise maxSize."));
    }

    Mono<Void> release() {
      Scope held;
      Connection acquired;
      synchronized (this) {
        released = true;
        held = scope;
        acquired = connection;
      }
      if (held == null || acquired == null) {
        return Mono.empty();
      }
      if (held.exclusive) {
        held.end();
        return held.always(RELEASE, () -> clean(held.session).then(close(acquired)));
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
          .then(close(acquired));
    }

    /** The caller's own SQL may have begun a transaction, which a pool would pass on. */
    private Mono<Void> clean(Session session) {
      Mono<Void> idle =
          session.inTransaction()
              ? session.rollback().onErrorResume(e -> session.abort())
              : Mono.empty();
      return idle.then(Mono.defer(() -> session.isReusable() ? Mono.empty() : session.abort()))
          .onErrorComplete();
    }

    /**
     * A pool signals the end before it has finished with the connection, and fails if it is closed
     * in between. So this also waits for the call to return.
     */
    private Mono<Void> close(Connection acquired) {
      Mono<Void> close =
          Mono.defer(() -> Mono.fromDirect(giveBack.apply(acquired)))
              .doOnError(e -> LOG.debug("A connection failed to close: {}", e.getClass().getName()))
              .onErrorComplete();
      return dialect.offload(
          Mono.deferContextual(
              context -> Mono.fromFuture(close.contextWrite(context).toFuture(), true)));
    }
  }
}
