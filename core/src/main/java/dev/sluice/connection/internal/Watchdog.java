package dev.sluice.connection.internal;

import dev.sluice.error.TimedOutException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Fails work that holds a connection and has stopped moving. */
final class Watchdog {
  private static final int LOOKS = 4;

  private Watchdog() {}

  /**
   * Cancels the work, with a {@link TimedOutException}, once it has been idle for {@code limit}.
   *
   * @param idleness negative while the work is busy, and else a number that changes when it moves
   */
  static <R> Flux<R> watch(Flux<R> work, Duration limit, LongSupplier idleness, String message) {
    return Flux.defer(
        () -> {
          AtomicLong seen = new AtomicLong(-1);
          AtomicInteger unchanged = new AtomicInteger();
          Mono<Void> idle =
              Mono.delay(limit.dividedBy(LOOKS))
                  .repeat(
                      () -> {
                        long now = idleness.getAsLong();
                        boolean same = seen.getAndSet(now) == now && now >= 0;
                        return unchanged.updateAndGet(looks -> same ? looks + 1 : 0) < LOOKS;
                      })
                  .then();
          // The operator cancels the work only if the other side completes, and not if it fails.
          return work.takeUntilOther(idle)
              .concatWith(
                  Mono.defer(
                      () ->
                          unchanged.get() < LOOKS
                              ? Mono.empty()
                              : Mono.error(new TimedOutException(message))));
        });
  }
}
