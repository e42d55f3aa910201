package dev.sluice.connection.internal;

import dev.sluice.error.SluiceException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.util.context.Context;

/**
 * One operation in a scope's queue. Once started it is never cancelled, since drivers then lose
 * track of the connection: if its subscriber leaves, it is interrupted on the server and keeps the
 * turn until it has ended there.
 */
final class Task<R> extends BaseSubscriber<R> implements Runnable {
  /** Most statements end within this, which saves the cost of interrupting them. */
  private static final Duration GRACE = Duration.ofMillis(50);

  /** Interrupting a read fails its transaction, so there the read gets longer. */
  private static final int GRACES_IN_TRANSACTION = 20;

  /** After this many, the server is taken to be out of reach. */
  private static final int GRACES_UNTIL_ABORT = 100;

  private static final Operation STOP =
      new Operation("Stopping a statement", Operation.Effect.CONTROL);

  private enum State {
    WAITING,
    RUNNING,
    ABANDONED,
    DONE
  }

  private final Scope scope;
  private final Operation operation;
  private final Supplier<Mono<R>> action;
  private final MonoSink<R> sink;
  private final AtomicReference<State> state = new AtomicReference<>(State.WAITING);

  /** Counts the operation and any interrupt under way; the turn goes back when both are over. */
  private final AtomicInteger holds = new AtomicInteger(1);

  private @Nullable R result;
  private volatile boolean commits;
  private volatile @Nullable Disposable overdue;

  Task(Scope scope, Operation operation, Supplier<Mono<R>> action, MonoSink<R> sink) {
    this.scope = scope;
    this.operation = operation;
    this.action = action;
    this.sink = sink;
    sink.onCancel(this::abandon);
  }

  @Override
  public void run() {
    if (!state.compareAndSet(State.WAITING, State.RUNNING)) {
      scope.turns.give();
      return;
    }
    scope.statements.incrementAndGet();
    watchIfOverdue();
    Mono.defer(
            () -> {
              commits =
                  operation.effect() == Operation.Effect.COMMIT
                      || (writes() && scope.state() == Scope.State.AUTOCOMMIT);
              return action.get();
            })
        .subscribe(this);
    if (operation.effect() == Operation.Effect.DISCARD && holds.get() > 0) {
      watch(1);
    }
  }

  @Override
  public Context currentContext() {
    return Context.of(sink.contextView());
  }

  @Override
  protected void hookOnNext(R value) {
    result = value;
  }

  @Override
  protected void hookOnComplete() {
    if (finish()) {
      sink.success(result);
    }
  }

  @Override
  protected void hookOnError(Throwable error) {
    SluiceException explained = Errors.explain(operation, error, scope.dialect, commits);
    scope.doom(explained);
    if (finish()) {
      sink.error(explained);
    }
  }

  /**
   * A timeout cancels the work of a transaction, but nobody cancels its begin, commit or rollback.
   * On a silent network they would wait for ever.
   */
  private void watchIfOverdue() {
    Duration timeout = scope.timeout;
    if (timeout != null
        && scope.exclusive
        && (operation.effect() == Operation.Effect.CONTROL
            || operation.effect() == Operation.Effect.COMMIT)) {
      overdue = Mono.delay(Timers.capped(timeout)).subscribe(tick -> watch(1));
    }
  }

  private boolean finish() {
    Disposable timer = overdue;
    if (timer != null) {
      timer.dispose();
    }
    boolean awaited = state.getAndSet(State.DONE) == State.RUNNING;
    letGo();
    return awaited;
  }

  private void letGo() {
    if (holds.decrementAndGet() == 0) {
      scope.turns.give();
    }
  }

  private void abandon() {
    if (state.compareAndSet(State.WAITING, State.DONE)
        || !state.compareAndSet(State.RUNNING, State.ABANDONED)) {
      return;
    }
    if (writes()) {
      scope.doom(new SluiceException(operation.name() + " was cancelled while it ran."));
    }
    // A write that commits itself can be undone only until it ends.
    watch(commits && writes() ? 0 : 1);
  }

  /** Interrupts again and again, as a request can overtake the statement that it is meant for. */
  private void watch(int graces) {
    Mono.delay(graces == 0 ? Duration.ZERO : GRACE)
        .filter(tick -> holds.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0)
        .flatMap(
            tick ->
                Mono.defer(() -> stop(graces))
                    .timeout(GRACE.multipliedBy(GRACES_IN_TRANSACTION))
                    .onErrorResume(error -> scope.cleanUps.fail(STOP, error))
                    .thenReturn(tick))
        .subscribe(
            tick -> {
              letGo();
              watch(graces + 1);
            });
  }

  private Mono<Void> stop(int graces) {
    if (graces >= GRACES_UNTIL_ABORT && scope.exclusive) {
      return scope.session.abort();
    }
    boolean due =
        switch (operation.effect()) {
          case WRITE -> true;
          case READ, DISCARD -> graces >= GRACES_IN_TRANSACTION || !scope.hasWorkAtStake();
          case CONTROL, COMMIT -> false;
        };
    if (!due) {
      return Mono.empty();
    }
    scope.doom(
        new SluiceException(
            operation.name() + " was cancelled while it ran, and had to be stopped."));
    return scope.session.interrupt();
  }

  private boolean writes() {
    return operation.effect() == Operation.Effect.WRITE;
  }
}
