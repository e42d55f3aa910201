package dev.sluice.postgresql.cells;

import dev.sluice.mapping.SqlType;
import io.r2dbc.postgresql.codec.Interval;
import io.r2dbc.postgresql.codec.Json;
import io.r2dbc.spi.ColumnMetadata;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decodes through the driver, on a connection that was made with its extensions turned off. */
final class DriverCells {
  private final boolean binary;

  /** For the result that a row belongs to, whose format shows only in the row's description. */
  DriverCells(io.r2dbc.spi.Row row) {
    binary = row.toString().contains("format=FORMAT_BINARY");
  }

  @Nullable Object decode(io.r2dbc.spi.Row row, int index, @Nullable SqlType wanted) {
    ColumnMetadata column = row.getMetadata().getColumnMetadata(index);
    int type = column.getNativeTypeMetadata() instanceof Integer oid ? oid : 0;
    int element = Oid.elementOf(type, wanted);
    if (binary && !isRightInBinary(element == 0 || Oid.isUserDefined(type) ? type : element)) {
      throw new IllegalArgumentException(
          "is of a type that the driver misreads with forceBinary unless autodetectExtensions is on");
    }
    if (element != 0 && Oid.isUserDefined(type)) {
      String text = row.get(index, String.class);
      return text == null ? null : new TextCells().array(text, type, wanted);
    }
    return plain(Oid.isUserDefined(type) ? row.get(index, String.class) : row.get(index));
  }

  private static boolean isRightInBinary(int type) {
    return switch (type) {
      case Oid.BOOL,
          Oid.BYTEA,
          Oid.INT2,
          Oid.INT4,
          Oid.INT8,
          Oid.FLOAT4,
          Oid.FLOAT8,
          Oid.NUMERIC,
          Oid.TEXT,
          Oid.NAME,
          Oid.BPCHAR,
          Oid.VARCHAR,
          Oid.UUID,
          Oid.JSON,
          Oid.JSONB,
          Oid.TIME ->
          true;
      default -> false;
    };
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(bytes);
      return bytes;
    } else if (value instanceof Json json) {
      return json.asString();
    } else if (value instanceof Interval interval) {
      return new Span(
              interval.getPeriod().toTotalMonths(), interval.getDays(), interval.getDuration())
          .toDuration();
    } else if (value instanceof OffsetDateTime time) {
      return plain(time.toInstant());
    } else if (value instanceof Instant time && !isFinite(time)) {
      return time.isAfter(Instant.EPOCH) ? Instant.MAX : Instant.MIN;
    } else if (value instanceof Object[] elements) {
      return Stream.of(elements).map(DriverCells::plain).toArray();
    }
    return value;
  }

  /** The driver gives infinity as some instant a billion years away. */
  private static boolean isFinite(Instant time) {
    return Math.abs(time.getEpochSecond()) < Long.MAX_VALUE / Times.MICROS * 2;
  }
}
