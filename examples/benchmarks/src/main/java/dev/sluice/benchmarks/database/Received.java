package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Checksum;

/**
 * Where every contender puts the objects that it reads. The latest stay reachable, so that the
 * compiler cannot skip building them.
 */
final class Received {
  private static final int KEPT = 4_096;

  private final Checksum checksum = new Checksum();
  private final Object[] latest = new Object[KEPT];
  // Threads may race for a slot, which does no harm.
  private int next;

  void add(Object value) {
    add(0, value);
  }

  void add(long key, Object value) {
    latest[next++ & (KEPT - 1)] = value;
    checksum.add(key, value);
  }

  Checksum checksum() {
    return checksum;
  }
}
