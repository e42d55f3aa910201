package dev.sluice.benchmarks.pgbench;

import java.util.List;
import java.util.OptionalDouble;

/** One contender's clients, each with a connection. */
interface Clients {
  int COUNT = 16;

  /** Runs a transaction for each transfer, and gives its rate if it keeps its own time. */
  OptionalDouble run(List<Transfer> transfers) throws Exception;
}
