package dev.sluice.benchmarks.database;

import java.time.Duration;

/**
 * How one contender does one operation.
 *
 * @param name the call, for the report
 * @param divisor by how much a slow call's rows are cut
 * @param before a step that is not timed
 */
record Call<T>(String name, int divisor, Step<T> before, Step<T> timed) {
  static final Duration LIMIT = Duration.ofMinutes(5);

  /** A step, which returns when its work is done. */
  interface Step<T> {
    void run(Work<T> work) throws Exception;
  }

  Call(String name, Step<T> timed) {
    this(name, 1, timed);
  }

  Call(String name, int divisor, Step<T> timed) {
    this(name, divisor, work -> {}, timed);
  }
}
