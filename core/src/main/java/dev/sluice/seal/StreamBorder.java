package dev.sluice.seal;

import java.util.concurrent.atomic.AtomicLong;
import reactor.core.CoreSubscriber;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;

/** Above the subscriber of a stream, whose demand it counts so that a stall can be seen. */
final class StreamBorder<T> extends Border<T> {
  private final AtomicLong asked = new AtomicLong();
  private final AtomicLong given = new AtomicLong();
  private final Disposable.Swap watch = Disposables.swap();

  StreamBorder(CoreSubscriber<? super T> lower) {
    super(lower);
  }

  /** One alarm serves all the statements of a call. */
  void failOn(Mono<? extends Throwable> alarm) {
    if (watch.get() == null) {
      watch.update(alarm.subscribe(this::fail));
    }
  }

  @Override
  void onEnd() {
    watch.dispose();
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
