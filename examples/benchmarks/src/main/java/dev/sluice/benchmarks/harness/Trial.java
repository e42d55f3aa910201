package dev.sluice.benchmarks.harness;

/** One timed piece of work, between a preparation and a check that are not timed. */
public interface Trial {
  void prepare() throws Exception;

  void run() throws Exception;

  /** Throws if the result is wrong. */
  void check() throws Exception;

  /** How many rows, or other units, one run handles. */
  long units();

  /** The units per second of the last run, which took so long. */
  default double rate(long nanos) {
    return units() * 1e9 / nanos;
  }
}
