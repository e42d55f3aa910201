package dev.sluice.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Public, as H2 calls {@link #noteThread}. */
public class H2TransactionsTest extends TransactionTests {
  private static final Queue<String> THREADS = new ConcurrentLinkedQueue<>();

  /** BlockHound does not see H2 block, so H2 reports where it opens, validates and runs. */
  public static int noteThread(String step) {
    THREADS.add(step + " on " + Thread.currentThread().getName().replaceAll("-\\d+$", ""));
    return 1;
  }

  @Override
  String url() {
    return "r2dbc:h2:mem:///transactions";
  }

  @Test
  void h2RunsOnlyOnItsOwnThreads() {
    db.sql("create alias note for '" + getClass().getName() + ".noteThread'").execute().block();
    try (var watched =
        start(
            "spring.r2dbc.properties.options=INIT=CALL note('open')",
            "spring.r2dbc.pool.validation-query=select note('validate')",
            "spring.r2dbc.pool.initial-size=0")) {
      Work work = watched.getBean(Work.class);
      Mono<Integer> note = work.db().sql("select note('run')").as(Integer.class).one();

      Flux.range(0, 40)
          .flatMap(
              n -> (n % 2 == 0 ? note : work.required(note)).subscribeOn(Schedulers.parallel()))
          .blockLast();
    }

    assertThat(THREADS)
        .containsOnly("open on sluice-h2", "validate on sluice-h2", "run on sluice-h2");
  }

  @Test
  void theDialectsDefaultsHoldUnderBootsPool() {
    assertThat(db.sql("select lock_timeout()").as(Integer.class).one().block()).isEqualTo(10_000);
  }
}
