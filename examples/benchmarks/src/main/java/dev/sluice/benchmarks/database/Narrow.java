package dev.sluice.benchmarks.database;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import org.springframework.data.annotation.Id;

/** The six-column row. The annotation is for Spring Data. */
public record Narrow(
    @Id Long id, String name, String email, int quantity, BigDecimal price, Instant created) {
  static final Shape<Narrow> SHAPE =
      new Shape<>(Narrow.class, Narrow::id, Narrow::of, Narrow::values);

  private static Narrow of(Cells row) throws SQLException {
    return new Narrow(
        row.int64(0), row.text(1), row.text(2), row.int32(3), row.decimal(4), row.instant(5));
  }

  private Object[] values() {
    return new Object[] {id, name, email, quantity, price, created};
  }
}
