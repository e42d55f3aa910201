package dev.sluice.connection.internal;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import reactor.core.scheduler.Schedulers;

/**
 * Times waits that all have one limit, with one timer for the oldest. A timer for each would wake
 * another thread for every statement, though hardly any wait lasts.
 */
final class Deadlines {
  /** A wait under way. */
  final class Wait {
    private final long deadline = System.nanoTime() + limit.toNanos();
    private final Runnable expire;

    private Wait(Runnable expire) {
      this.expire = expire;
    }

    void end() {
      waits.remove(this);
    }
  }

  private final Duration limit;
  private final Queue<Wait> waits = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean timing = new AtomicBoolean();

  Deadlines(Duration limit) {
    this.limit = limit;
  }

  /** Runs {@code expire} after the limit, unless the wait has ended by then. */
  Wait start(Runnable expire) {
    Wait wait = new Wait(expire);
    waits.add(wait);
    timeOldest();
    return wait;
  }

  @SuppressWarnings(
      "CheckReturnValue") // The timer is never cancelled; it finds nothing to do instead.
  private void timeOldest() {
    Wait oldest = waits.peek();
    if (oldest != null && !timing.get() && !timing.getAndSet(true)) {
      Schedulers.parallel()
          .schedule(this::expireDue, oldest.deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }

  private void expireDue() {
    try {
      for (Wait oldest;
          (oldest = waits.peek()) != null && oldest.deadline - System.nanoTime() <= 0; ) {
        oldest.end();
        oldest.expire.run();
      }
    } finally {
      timing.set(false);
      timeOldest();
    }
  }
}
