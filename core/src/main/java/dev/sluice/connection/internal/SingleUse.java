package dev.sluice.connection.internal;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.util.context.Context;

/**
 * Holds a lease for work that gives at most one value, and releases it once, however the work ends.
 * It does what {@code usingWhen} would, whose operators cost more than the rest of a small query.
 */
final class SingleUse<R> extends BaseSubscriber<R> {

  private final ConnectionSource.Lease lease;
  private final Function<Scope, Mono<R>> work;
  private final MonoSink<R> sink;
  private final AtomicBoolean released = new AtomicBoolean();
  private volatile boolean left;
  private @Nullable R value;

  SingleUse(ConnectionSource.Lease lease, Function<Scope, Mono<R>> work, MonoSink<R> sink) {
    this.lease = lease;
    this.work = work;
    this.sink = sink;
  }

  void start() {
    sink.onCancel(this::leave);
    if (!left) {
      lease.acquire(sink, this::run, this::fail);
    }
  }

  @Override
  public Context currentContext() {
    return Context.of(sink.contextView());
  }

  @Override
  protected void hookOnNext(R result) {
    value = result;
  }

  @Override
  protected void hookOnComplete() {
    release(() -> sink.success(value));
  }

  @Override
  protected void hookOnError(Throwable error) {
    release(() -> fail(error));
  }

  /** Reactor calls no hook for a subscriber that is cancelled while it waits for a connection. */
  private void leave() {
    left = true;
    cancel();
    release(() -> {});
  }

  private void fail(Throwable error) {
    if (!left) {
      sink.error(error);
    }
  }

  private void run(Scope scope) {
    Mono.defer(() -> work.apply(scope)).subscribe(this);
  }

  private void release(Runnable then) {
    if (!released.getAndSet(true)) {
      lease.release().subscribe(null, this::fail, then, currentContext());
    }
  }
}
