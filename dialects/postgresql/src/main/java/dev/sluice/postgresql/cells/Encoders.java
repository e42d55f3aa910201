package dev.sluice.postgresql.cells;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.mapping.Kind;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes stored values in the binary form of a column's type. */
final class Encoders {
  private Encoders() {}

  /** Null if a value of that kind would need a conversion to go into a column of that type. */
  static @Nullable BiConsumer<Object, Output> of(Kind kind, String column) {
    return switch (kind + " " + column) {
      case "BOOLEAN bool" -> (value, out) -> out.int1((Boolean) value ? 1 : 0);
      case "SMALLINT int2" -> (value, out) -> out.int2((Short) value);
      case "SMALLINT int4", "INTEGER int4" -> (value, out) -> out.int4(((Number) value).intValue());
      case "SMALLINT int8", "INTEGER int8", "BIGINT int8" ->
          (value, out) -> out.int8(((Number) value).longValue());
      case "REAL float4" -> (value, out) -> out.int4(Float.floatToIntBits((Float) value));
      case "DOUBLE float8" -> (value, out) -> out.int8(Double.doubleToLongBits((Double) value));
      case "DECIMAL numeric" -> (value, out) -> Numerics.encode((BigDecimal) value, out);
      case "TEXT text",
          "TEXT varchar",
          "TEXT bpchar",
          "TEXT citext",
          "TEXT enum",
          "TEXT json",
          "JSON json",
          "JSON text" ->
          (value, out) -> out.bytes(((String) value).getBytes(UTF_8));
      case "TEXT jsonb", "JSON jsonb" ->
          (value, out) -> out.int1(1).bytes(((String) value).getBytes(UTF_8));
      case "UUID uuid" ->
          (value, out) ->
              out.int8(((UUID) value).getMostSignificantBits())
                  .int8(((UUID) value).getLeastSignificantBits());
      case "INSTANT timestamptz", "INSTANT timestamp", "DATE_TIME timestamp" ->
          (value, out) -> out.int8(timestamp(value));
      case "DATE date" -> (value, out) -> out.int4(date((LocalDate) value));
      case "TIME time" -> (value, out) -> out.int8(((LocalTime) value).toNanoOfDay() / 1000);
      case "DURATION interval" -> (value, out) -> out.int8(Times.micros((Duration) value)).int8(0);
      case "BYTES bytea", "BLOB bytea" -> (value, out) -> out.bytes((byte[]) value);
      default -> null;
    };
  }

  private static long timestamp(Object value) {
    int infinity = Times.infinity(value);
    if (infinity != 0) {
      return infinity > 0 ? Long.MAX_VALUE : Long.MIN_VALUE;
    }
    Instant time =
        value instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : (Instant) value;
    return (time.getEpochSecond() - Times.EPOCH_SECOND) * Times.MICROS + time.getNano() / 1000;
  }

  private static int date(LocalDate day) {
    int infinity = Times.infinity(day);
    return infinity > 0
        ? Integer.MAX_VALUE
        : infinity < 0 ? Integer.MIN_VALUE : (int) (day.toEpochDay() - Times.EPOCH_DAY);
  }

  static void array(
      @Nullable Object[] elements, int type, BiConsumer<Object, Output> encoder, Output out) {
    out.int4(1)
        .int4(Arrays.asList(elements).contains(null) ? 1 : 0)
        .int4(type)
        .int4(elements.length)
        .int4(1);
    for (Object element : elements) {
      out.cell(element, encoder);
    }
  }
}
