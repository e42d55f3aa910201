package dev.sluice.connection.internal;

import dev.sluice.dialect.Session;
import dev.sluice.error.SluiceException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;

/**
 * Sends the small reads of different callers down a few connections, none waiting for the answer to
 * the one before. A read is never interrupted, as that could stop another caller's instead.
 */
final class Pipelines {
  /**
   * Reads that travel together share packets, so another connection is taken only past this many.
   */
  private static final int BUSY = 16;

  /** A connection then takes no more reads, so that other work gets its turn at the pool. */
  private static final long LEASE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final ConnectionSource source;
  private final int limit;
  private final List<Lane> lanes = new ArrayList<>();
  private volatile boolean supported = true;

  Pipelines(ConnectionSource source, int limit) {
    this.source = source;
    this.limit = limit;
  }

  /** False once a connection has turned out to take one statement at a time. */
  boolean isSupported() {
    return supported;
  }

  <R> Mono<R> run(Operation operation, Function<Session, Mono<R>> read) {
    return Mono.create(sink -> join(new Read<>(operation, read, sink)));
  }

  private void join(Read<?> read) {
    Lane lane = null;
    Scope scope;
    boolean opens;
    synchronized (this) {
      for (Lane other : lanes) {
        lane = lane == null || other.underWay < lane.underWay ? other : lane;
      }
      opens = lane == null || (lane.underWay >= BUSY && lanes.size() < limit);
      if (lane == null || opens) {
        lane = new Lane();
        lanes.add(lane);
      }
      lane.underWay++;
      if (lane.scope != null && System.nanoTime() - lane.heldSince > LEASE_NANOS) {
        lanes.remove(lane);
      }
      scope = lane.scope;
      if (scope == null) {
        lane.waiting.add(read);
      }
    }
    if (opens) {
      lane.open();
    } else if (scope != null) {
      read.send(scope, lane);
    }
  }

  /** One connection, from its first read until none is under way. */
  private final class Lane {
    private final List<Read<?>> waiting = new ArrayList<>();
    private final Sinks.Empty<Void> idle = Sinks.empty();
    private @Nullable Scope scope;
    private int underWay;
    private long heldSince;

    void open() {
      source
          .use(this::serve)
          .subscribe(null, error -> takeWaiting(null).forEach(read -> read.sink.error(error)));
    }

    void finished(boolean fit) {
      boolean last;
      synchronized (Pipelines.this) {
        last = --underWay == 0;
        if (last || !fit) {
          lanes.remove(this);
        }
      }
      if (last) {
        idle.emitEmpty(Sinks.EmitFailureHandler.FAIL_FAST);
      }
    }

    private Flux<Void> serve(Scope held) {
      if (!held.session.pipelines()) {
        supported = false;
      }
      takeWaiting(held).forEach(read -> read.send(held, this));
      return idle.asMono().flux();
    }

    private List<Read<?>> takeWaiting(@Nullable Scope held) {
      synchronized (Pipelines.this) {
        scope = held;
        heldSince = System.nanoTime();
        if (held == null) {
          lanes.remove(this);
        }
        List<Read<?>> taken = List.copyOf(waiting);
        waiting.clear();
        return taken;
      }
    }
  }

  private record Read<R>(Operation operation, Function<Session, Mono<R>> action, MonoSink<R> sink) {
    /** Its caller is told first, so that the caller's next read finds the connection still held. */
    void send(Scope scope, Lane lane) {
      Mono<R> result =
          scope.exclusive && scope.session.pipelines()
              ? Mono.defer(() -> action.apply(scope.session))
              : scope.run(operation, action);
      result.subscribe(
          value -> {
            sink.success(value);
            lane.finished(true);
          },
          error -> {
            SluiceException explained = Errors.explain(operation, error, scope.dialect, false);
            // An error of no known class may be the loss of the connection.
            lane.finished(explained.getClass() != SluiceException.class);
            sink.error(explained);
          });
    }
  }
}
