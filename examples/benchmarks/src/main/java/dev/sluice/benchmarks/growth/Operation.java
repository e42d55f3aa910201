package dev.sluice.benchmarks.growth;

import dev.sluice.benchmarks.harness.Counted;
import java.util.function.IntFunction;
import reactor.core.publisher.Mono;

/**
 * A call that can be timed at any size.
 *
 * @param share how many times smaller than the number of rows its size is, if it is slow
 * @param prepare makes what the call needs, and is not timed
 * @param work makes the call, and counts its outcome in such a way that the count is the size
 */
record Operation(
    String name, int share, IntFunction<Mono<?>> prepare, IntFunction<Mono<Long>> work) {
  Operation(String name, IntFunction<Mono<?>> prepare, IntFunction<Mono<Long>> work) {
    this(name, 1, prepare, work);
  }

  Counted at(int size) {
    return new Counted(
        name,
        size,
        Mono.defer(() -> prepare.apply(size)),
        Mono.defer(() -> work.apply(size)),
        size);
  }
}
