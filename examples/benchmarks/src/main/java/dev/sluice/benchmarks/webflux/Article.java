package dev.sluice.benchmarks.webflux;

import java.math.BigDecimal;
import java.time.Instant;
import org.springframework.data.annotation.Id;

/** Six columns. Sluice finds the key by convention; the annotation is Spring Data's. */
record Article(@Id Long id, String sku, String name, int stock, BigDecimal price, Instant added) {
  static Article numbered(long id) {
    return new Article(
        id,
        "SKU-" + id,
        "Article number " + id,
        (int) (id % 500),
        // Never zero, whose scale the R2DBC driver loses in binary.
        BigDecimal.valueOf(1 + id * 37 % 100_000, 2),
        Instant.ofEpochSecond(1_700_000_000 + id * 61));
  }
}
