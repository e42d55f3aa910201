package dev.sluice.connection.internal;

import dev.sluice.error.TimedOutException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Finds work that holds a connection and has stopped moving. */
final class Watchdog {
  private static final int LOOKS = 4;

  private Watchdog() {}

  /**
   * Emits an error once the work has been idle for {@code limit}.
   *
   * @param idleness negative while the work is busy, and else a number that changes when it moves
   */
  static Mono<TimedOutException> alarm(Duration limit, LongSupplier idleness, String message) {
    return Mono.defer(
        () -> {
          AtomicLong seen = new AtomicLong(-1);
          AtomicInteger unchanged = new AtomicInteger();
          return Mono.delay(limit.dividedBy(LOOKS))
              .repeat(
                  () -> {
                    long now = idleness.getAsLong();
                    boolean same = seen.getAndSet(now) == now && now >= 0;
                    return unchanged.updateAndGet(looks -> same ? looks + 1 : 0) < LOOKS;
                  })
              .then(Mono.fromSupplier(() -> new TimedOutException(message)));
        });
  }

  /** The work, cancelled and failed if the alarm goes off first. */
  static <R> Flux<R> watch(Flux<R> work, Mono<TimedOutException> alarm) {
    return Flux.defer(
        () -> {
          AtomicReference<@Nullable TimedOutException> raised = new AtomicReference<>();
          // The operator cancels the work only if the other side emits, and not if it fails.
          return work.takeUntilOther(alarm.doOnNext(raised::set))
              .concatWith(Mono.fromSupplier(raised::get).flatMap(Mono::error));
        });
  }
}
