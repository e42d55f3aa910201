package dev.sluice.benchmarks.csv;

import java.math.BigDecimal;
import java.time.Instant;

/** An invented row of six columns. */
record Sale(Long id, String customer, String note, int quantity, BigDecimal price, Instant soldAt) {
  private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

  static Sale number(int i) {
    String note =
        i % 10 == 0 ? "Fragile, \"this side up\", order " + i : "Standard delivery of order " + i;
    return new Sale(
        (long) i,
        "Customer " + i % 5000,
        note,
        i % 100,
        BigDecimal.valueOf(i % 100_000, 2),
        START.plusSeconds(i * 7L));
  }
}
