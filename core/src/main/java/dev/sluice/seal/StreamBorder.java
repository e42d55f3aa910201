package dev.sluice.seal;

import java.util.concurrent.atomic.AtomicLong;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Operators;

/** Above the subscriber of a stream, whose demand it counts so that a stall can be seen. */
final class StreamBorder<T> extends Border<T> {
  private final AtomicLong asked = new AtomicLong();
  private final AtomicLong given = new AtomicLong();

  StreamBorder(CoreSubscriber<? super T> lower) {
    super(lower);
  }

  @Override
  boolean lacksDemand() {
    return given.get() >= asked.get();
  }

  @Override
  public void onNext(T value) {
    given.lazySet(given.get() + 1);
    super.onNext(value);
  }

  @Override
  public void request(long count) {
    asked.accumulateAndGet(Math.max(0, count), Operators::addCap);
    super.request(count);
  }
}
