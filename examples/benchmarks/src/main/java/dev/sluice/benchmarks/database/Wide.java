package dev.sluice.benchmarks.database;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import org.springframework.data.annotation.Id;

/** The 30-column row. The annotation is for Spring Data. */
public record Wide(
    @Id Long id,
    String name1,
    String name2,
    String name3,
    String name4,
    String name5,
    String name6,
    String name7,
    String name8,
    String name9,
    String name10,
    int count1,
    int count2,
    int count3,
    int count4,
    int count5,
    int count6,
    int count7,
    long total1,
    long total2,
    long total3,
    long total4,
    BigDecimal price1,
    BigDecimal price2,
    BigDecimal price3,
    BigDecimal price4,
    Instant time1,
    Instant time2,
    Instant time3,
    Instant time4) {
  static final Shape<Wide> SHAPE = new Shape<>(Wide.class, Wide::id, Wide::of, Wide::values);

  private static Wide of(Cells row) throws SQLException {
    return new Wide(
        row.int64(0),
        row.text(1),
        row.text(2),
        row.text(3),
        row.text(4),
        row.text(5),
        row.text(6),
        row.text(7),
        row.text(8),
        row.text(9),
        row.text(10),
        row.int32(11),
        row.int32(12),
        row.int32(13),
        row.int32(14),
        row.int32(15),
        row.int32(16),
        row.int32(17),
        row.int64(18),
        row.int64(19),
        row.int64(20),
        row.int64(21),
        row.decimal(22),
        row.decimal(23),
        row.decimal(24),
        row.decimal(25),
        row.instant(26),
        row.instant(27),
        row.instant(28),
        row.instant(29));
  }

  private Object[] values() {
    return new Object[] {
      id, name1, name2, name3, name4, name5, name6, name7, name8, name9, name10, count1, count2,
      count3, count4, count5, count6, count7, total1, total2, total3, total4, price1, price2,
      price3, price4, time1, time2, time3, time4
    };
  }
}
