package dev.sluice.conformance;

import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The ways in which applications subscribe to a call. */
enum Consumption {
  FAST,
  SLOW,
  /** Stops asking, and gives up only once another caller has been served. */
  STALLED,
  /** Stops asking, and leaves at a random moment, as a slow client that disconnects does. */
  DISCONNECTING,
  CANCELLING,
  TAKING,
  THROWING,
  CONTINUING,
  RETRYING,
  TIMING_OUT;

  /** What a subscriber fails with by itself. */
  static final class GaveUp extends RuntimeException {
    private static final long serialVersionUID = 1L;

    GaveUp() {
      super("The subscriber gave up", null, false, false);
    }
  }

  /** Whether it lets the call run to its end. */
  boolean isPatient() {
    return this == FAST || this == SLOW || this == CONTINUING || this == RETRYING;
  }

  /** The call as this subscriber takes it. The same random numbers give the same subscriber. */
  Flux<Object> of(Flux<Object> call, Random random, Failure failure, Mono<?> anotherCaller) {
    int after = random.nextInt(1 << random.nextInt(12));
    Duration moment = Duration.ofNanos(random.nextInt(20_000_000 >> random.nextInt(7)));

    AtomicInteger seen = new AtomicInteger();
    return switch (this) {
      case FAST -> call;
      case SLOW ->
          call.concatMap(
              value ->
                  Integer.bitCount(seen.incrementAndGet()) == 1
                      ? Mono.just(value).delayElement(Duration.ofNanos(200_000))
                      : Mono.just(value));
      case STALLED ->
          call.concatMap(
              value ->
                  seen.getAndIncrement() < after / 2
                      ? Mono.just(value)
                      : anotherCaller.then(Mono.error(new GaveUp())));
      case DISCONNECTING -> call.concatMap(value -> Mono.never()).take(moment);
      case CANCELLING -> call.take(moment);
      case TAKING -> call.take(after + 1L);
      case THROWING ->
          call.map(value -> seen.getAndIncrement() < after / 2 ? value : failure.raise());
      case CONTINUING ->
          Flux.just(call).hide().flatMap(each -> each).onErrorContinue((error, value) -> {});
      case RETRYING -> call.retry(1);
      case TIMING_OUT -> call.timeout(moment, Mono.error(new GaveUp()));
    };
  }
}
