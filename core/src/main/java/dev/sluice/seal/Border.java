package dev.sluice.seal;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.Logger;
import reactor.util.Loggers;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/**
 * One subscription across a border. Whatever either side throws cancels the upper side and becomes
 * an error for the lower one.
 */
abstract class Border<T> implements CoreSubscriber<T>, Subscription {
  private static final Logger LOG = Loggers.getLogger(Border.class);

  private final CoreSubscriber<? super T> lower;
  private final @Nullable Border<?> outer;
  private final Context context;
  private final AtomicBoolean ended = new AtomicBoolean();
  private final AtomicLong requests = new AtomicLong();
  private volatile @Nullable Subscription upper;

  Border(CoreSubscriber<? super T> lower) {
    Context below = lower.currentContext();
    this.lower = lower;
    this.outer = in(below);
    this.context = below.put(Border.class, this);
  }

  static @Nullable Border<?> in(ContextView context) {
    return context.getOrDefault(Border.class, null);
  }

  /**
   * The strategy never continues. It replaces any from downstream, and it is the one place where
   * Reactor shows an error that it is about to rethrow on another thread.
   */
  final void open(Flux<T> call) {
    guarded(() -> call.onErrorContinue(this::notice, (error, value) -> {}).subscribe(this));
  }

  final void open(Mono<T> call) {
    guarded(() -> call.onErrorContinue(this::notice, (error, value) -> {}).subscribe(this));
  }

  /** Whether the lower side has been given all that it asked for. */
  boolean lacksDemand() {
    return false;
  }

  /** Called when either side has ended, perhaps more than once. */
  void onEnd() {}

  /** One call may be built on another; the caller's own code is past the last of their borders. */
  final Border<?> lastOfItsCall() {
    return isSource() || outer == null || outer.isSource() ? this : outer.lastOfItsCall();
  }

  final long requestsFromHereOn() {
    return requests.get() + (outer == null ? 0 : outer.requestsFromHereOn());
  }

  @Override
  public final Context currentContext() {
    return context;
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    upper = subscription;
    try {
      lower.onSubscribe(this);
    } catch (Throwable thrown) {
      lowerSideThrew(thrown);
    }
  }

  @Override
  public void onNext(T value) {
    if (ended.get()) {
      Operators.onDiscard(value, context);
      return;
    }
    try {
      lower.onNext(value);
    } catch (Throwable thrown) {
      lowerSideThrew(thrown);
    }
  }

  @Override
  public void onError(Throwable error) {
    if (markEnded()) {
      signal(tamed(error));
    }
  }

  @Override
  public void onComplete() {
    if (markEnded()) {
      try {
        lower.onComplete();
      } catch (Throwable thrown) {
        failNextBorder(thrown);
        signal(ownFault(thrown));
      }
    }
  }

  @Override
  public void request(long count) {
    requests.lazySet(requests.get() + 1);
    try {
      requireNonNull(upper).request(count);
    } catch (Throwable thrown) {
      fail(thrown);
    }
  }

  @Override
  public final void cancel() {
    markEnded();
    cancelUpperSide();
  }

  private boolean markEnded() {
    onEnd();
    return !ended.getAndSet(true);
  }

  private void guarded(Runnable subscribe) {
    try {
      subscribe.run();
    } catch (Throwable thrown) {
      if (upper == null) {
        onSubscribe(Operators.emptySubscription());
      }
      fail(thrown);
    }
  }

  private boolean notice(Throwable error) {
    if (Exceptions.isFatal(error)) {
      fail(error);
    }
    return false;
  }

  final void fail(Throwable thrown) {
    end(tamed(thrown));
  }

  private void lowerSideThrew(Throwable thrown) {
    failNextBorder(thrown);
    end(ownFault(thrown));
  }

  private void end(Throwable error) {
    if (markEnded()) {
      cancelUpperSide();
      signal(error);
    }
  }

  /** Operators that a fatal error flew through may never pass on another signal. */
  private void failNextBorder(Throwable thrown) {
    if (outer != null && Exceptions.isFatal(thrown)) {
      outer.fail(thrown);
    }
  }

  private boolean isSource() {
    return this instanceof SourceBorder<?>;
  }

  private void cancelUpperSide() {
    Subscription subscription = upper;
    try {
      if (subscription != null) {
        subscription.cancel();
      }
    } catch (Throwable thrown) {
      LOG.warn("A publisher threw when it was cancelled.", thrown);
    }
  }

  private void signal(Throwable error) {
    try {
      lower.onError(error);
    } catch (Throwable thrown) {
      LOG.warn("A subscriber threw when it was given an error.", thrown);
      failNextBorder(thrown);
    }
  }

  private static Throwable tamed(Throwable thrown) {
    return Exceptions.isFatal(thrown) ? Seal.signallable(thrown) : thrown;
  }

  /** It is not an error of Sluice's, which would say that nothing is stored. */
  private static Throwable ownFault(Throwable thrown) {
    return Exceptions.isFatal(thrown)
        ? new IllegalStateException(
            "A subscriber threw " + thrown.getClass().getName() + ".", thrown)
        : thrown;
  }
}
