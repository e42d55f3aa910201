package dev.sluice.benchmarks.database;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.stream.Stream;

/** A column's name and type. */
record Column(String name, Type type) {
  /** The types in use, named as both databases know them. */
  enum Type {
    INT64("bigint", Long.class),
    INT32("integer", Integer.class),
    TEXT("text", String.class),
    DECIMAL("numeric(12, 2)", BigDecimal.class),
    INSTANT("timestamp with time zone", Instant.class);

    final String sql;
    final Class<?> boxed;

    Type(String sql, Class<?> boxed) {
      this.sql = sql;
      this.boxed = boxed;
    }

    static Type of(Class<?> type) {
      Class<?> boxed = type == int.class ? Integer.class : type == long.class ? Long.class : type;
      return Stream.of(values()).filter(each -> each.boxed == boxed).findFirst().orElseThrow();
    }
  }
}
