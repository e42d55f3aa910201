package dev.sluice.benchmarks.database;

import java.math.BigDecimal;
import java.time.Instant;

/** Made-up cells that depend only on the key and the revision. The first cell is the key. */
record Invented(long key, int revision) implements Cells {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");

  @Override
  public long int64(int index) {
    return index == 0 ? key : noise(index);
  }

  @Override
  public int int32(int index) {
    return (int) (noise(index) % 100_000);
  }

  @Override
  public String text(int index) {
    return index % 2 == 1
        ? "Customer " + int32(index)
        : "user" + key + "." + revision + "@example.org";
  }

  @Override
  public BigDecimal decimal(int index) {
    // Never zero, whose scale the R2DBC driver loses in binary.
    return BigDecimal.valueOf(1 + noise(index) % 1_000_000, 2);
  }

  @Override
  public Instant instant(int index) {
    return START.plusNanos(noise(index) % 200_000_000_000_000L * 1_000);
  }

  private long noise(int index) {
    return ((key * 64 + index * 2L + revision) * 0x9E3779B97F4A7C15L) >>> 8;
  }
}
