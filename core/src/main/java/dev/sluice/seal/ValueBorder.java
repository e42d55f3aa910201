package dev.sluice.seal;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Operators;

/** Above the subscriber of one value, which waits here until the call is over and it is wanted. */
final class ValueBorder<T> extends Border<T> {
  private static final int WANTED = 1;
  private static final int READY = 2;

  private final AtomicInteger state = new AtomicInteger();
  private @Nullable T value;

  ValueBorder(CoreSubscriber<? super T> lower) {
    super(lower);
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    super.onSubscribe(subscription);
    super.request(Long.MAX_VALUE);
  }

  @Override
  public void onNext(T result) {
    value = result;
  }

  @Override
  public void onComplete() {
    if (value == null) {
      super.onComplete();
    } else {
      reach(READY, WANTED);
    }
  }

  @Override
  public void request(long count) {
    if (Operators.validate(count)) {
      reach(WANTED, READY);
    }
  }

  private void reach(int step, int other) {
    if (state.getAndAccumulate(step, (before, added) -> before | added) == other) {
      super.onNext(requireNonNull(value));
      super.onComplete();
    }
  }
}
