package dev.sluice.postgresql.cells;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import io.netty.buffer.ByteBuf;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Encodes rows for binary COPY into columns of known types. */
public final class CopyEncoder {
  /**
   * A column's type, or its element's.
   *
   * @param name the type's name, or {@code enum}
   */
  public record Target(String name, int oid, boolean array) {}

  private static final byte[] SIGNATURE = "PGCOPY\n\377\r\n\0".getBytes(ISO_8859_1);

  private final List<BiConsumer<Object, Output>> columns;
  private volatile int bytesPerRow = 64;

  private CopyEncoder(List<BiConsumer<Object, Output>> columns) {
    this.columns = columns;
  }

  /** Empty if any property's column is missing, or has a type that would need a conversion. */
  public static Optional<CopyEncoder> of(List<Property> properties, Map<String, Target> targets) {
    List<BiConsumer<Object, Output>> columns = new ArrayList<>();
    for (Property property : properties) {
      Target target = targets.get(property.column().name());
      BiConsumer<Object, Output> element =
          target == null || target.array != property.type().array()
              ? null
              : encoder(property.type().kind(), target.name);
      if (target == null || element == null) {
        return Optional.empty();
      }
      columns.add(
          target.array
              ? (value, out) -> array((Object[]) value, target.oid, element, out)
              : element);
    }
    return Optional.of(new CopyEncoder(columns));
  }

  /** A whole COPY stream. */
  public ByteBuf encode(List<@Nullable Object[]> rows) {
    Output out =
        new Output((int) Math.min(1 << 22, 64 + (long) rows.size() * bytesPerRow))
            .bytes(SIGNATURE)
            .int8(0);
    for (@Nullable Object[] row : rows) {
      out.int2(row.length);
      for (int i = 0; i < row.length; i++) {
        out.cell(row[i], columns.get(i));
      }
    }
    ByteBuf stream = out.int2(-1).toBuffer();
    bytesPerRow = stream.readableBytes() / rows.size() * 9 / 8 + 1;
    return stream;
  }

  private static @Nullable BiConsumer<Object, Output> encoder(Kind kind, String column) {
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

  private static void array(
      @Nullable Object[] elements, int type, BiConsumer<Object, Output> encoder, Output out) {
    out.int4(1)
        .int4(Stream.of(elements).anyMatch(Objects::isNull) ? 1 : 0)
        .int4(type)
        .int4(elements.length)
        .int4(1);
    for (Object element : elements) {
      out.cell(element, encoder);
    }
  }
}
