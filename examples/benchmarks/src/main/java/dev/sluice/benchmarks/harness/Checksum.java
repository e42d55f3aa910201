package dev.sluice.benchmarks.harness;

import java.util.concurrent.atomic.LongAdder;

/** The count and contents of objects, in any order and from any thread. */
public final class Checksum {
  private final LongAdder count = new LongAdder();
  private final LongAdder sum = new LongAdder();

  public void add(Object value) {
    add(0, value);
  }

  /** Adds a value as the answer for a key, so that swapped answers show. */
  public void add(long key, Object value) {
    // Not linear, or cells that changed rows would cancel out.
    long mixed = (value.hashCode() + (key << 32)) * 0x9E3779B97F4A7C15L;
    count.increment();
    sum.add((mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L);
  }

  /** Throws unless both have seen the same. */
  public void require(Checksum expected) {
    if (count.sum() != expected.count.sum()) {
      throw new IllegalStateException(
          "Expected " + expected.count + " rows, but got " + count + ".");
    } else if (sum.sum() != expected.sum.sum()) {
      throw new IllegalStateException("The count of rows is right, but their contents differ.");
    }
  }
}
