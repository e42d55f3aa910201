package dev.sluice.h2;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** Reactor rethrows the errors that it takes to be fatal, where it would signal any other. */
class H2ThreadsTest {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private static Mono<Void> fail() {
    throw new NoClassDefFoundError();
  }

  private static Throwable errorOf(Mono<?> work) {
    return work.materialize().block(PATIENCE).getThrowable();
  }

  @Test
  void aFatalErrorOfTheWorkIsSignalled() {
    assertThat(errorOf(H2Threads.call(H2ThreadsTest::fail))).isInstanceOf(LinkageError.class);
  }

  @Test
  void aFatalErrorWhileSubscribingIsSignalled() {
    assertThat(errorOf(H2Threads.subscribing(Mono.defer(H2ThreadsTest::fail))))
        .isInstanceOf(LinkageError.class);
  }

  @Test
  void workNeverInheritsAnInterruptFromASubscriber() {
    Mono<Boolean> interrupted =
        H2Threads.call(() -> Thread.currentThread().isInterrupted())
            .doOnNext(
                was -> {
                  if (Thread.currentThread().getName().startsWith("sluice-h2-")) {
                    Thread.currentThread().interrupt();
                  }
                });
    assertThat(interrupted.repeat(500).collectList().block(PATIENCE)).containsOnly(false);
  }
}
