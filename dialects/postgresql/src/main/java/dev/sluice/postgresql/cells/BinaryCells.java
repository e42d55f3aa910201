package dev.sluice.postgresql.cells;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.mapping.SqlType;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Decodes PostgreSQL's binary output. */
final class BinaryCells {
  static final VarHandle SHORT =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
  static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private BinaryCells() {}

  static Object decode(byte[] bytes, int at, int length, int type, @Nullable SqlType wanted) {
    int size = type == Oid.NUMERIC ? 8 + 2 * Short.toUnsignedInt(int2(bytes, at)) : sizeOf(type);
    if (size > 0 && size != length) {
      throw new IllegalStateException("A value is not of its type's size");
    }
    if (Oid.wantsText(wanted) && (isExact(type) || Oid.elementOf(type, null) != 0)) {
      return TextForms.of(bytes, at, length, type);
    }
    return switch (type) {
      case Oid.TEXT,
          Oid.VARCHAR,
          Oid.BPCHAR,
          Oid.NAME,
          Oid.CHAR,
          Oid.JSON,
          Oid.XML,
          Oid.UNKNOWN,
          Oid.VOID ->
          new String(bytes, at, length, UTF_8);
      case Oid.JSONB -> new String(bytes, at + 1, length - 1, UTF_8);
      case Oid.INT8 -> int8(bytes, at);
      case Oid.INT4 -> int4(bytes, at);
      case Oid.INT2 -> int2(bytes, at);
      case Oid.OID -> Integer.toUnsignedLong(int4(bytes, at));
      case Oid.BOOL -> bytes[at] != 0;
      case Oid.FLOAT4 -> Float.intBitsToFloat(int4(bytes, at));
      case Oid.FLOAT8 -> Double.longBitsToDouble(int8(bytes, at));
      case Oid.NUMERIC -> Numerics.decode(bytes, at);
      case Oid.UUID -> new UUID(int8(bytes, at), int8(bytes, at + 8));
      case Oid.BYTEA -> Arrays.copyOfRange(bytes, at, at + length);
      case Oid.DATE -> date(int4(bytes, at));
      case Oid.TIME -> Times.time(int8(bytes, at));
      case Oid.TIMESTAMP -> dateTime(int8(bytes, at));
      case Oid.TIMESTAMPTZ -> instant(int8(bytes, at));
      case Oid.INTERVAL -> span(bytes, at).toDuration();
      default ->
          Oid.elementOf(type, wanted) == 0
              ? label(bytes, at, length, type)
              : array(bytes, at, at + length, wanted);
    };
  }

  /** Whether the binary form of a type is one that Sluice reads, and is not just its text. */
  static boolean isExact(int type) {
    return sizeOf(type) > 0 || type == Oid.NUMERIC || type == Oid.BYTEA;
  }

  /** In bytes, or 0 if that varies. */
  private static int sizeOf(int type) {
    return switch (type) {
      case Oid.BOOL -> 1;
      case Oid.INT2 -> 2;
      case Oid.INT4, Oid.OID, Oid.FLOAT4, Oid.DATE -> 4;
      case Oid.INT8, Oid.FLOAT8, Oid.TIME, Oid.TIMESTAMP, Oid.TIMESTAMPTZ -> 8;
      case Oid.UUID, Oid.INTERVAL -> 16;
      default -> 0;
    };
  }

  static short int2(byte[] bytes, int at) {
    return (short) SHORT.get(bytes, at);
  }

  static int int4(byte[] bytes, int at) {
    return (int) INT.get(bytes, at);
  }

  static Span span(byte[] bytes, int at) {
    return new Span(
        int4(bytes, at + 12), int4(bytes, at + 8), Duration.of(int8(bytes, at), ChronoUnit.MICROS));
  }

  static long int8(byte[] bytes, int at) {
    return (long) LONG.get(bytes, at);
  }

  private static LocalDate date(int days) {
    return days == Integer.MAX_VALUE
        ? LocalDate.MAX
        : days == Integer.MIN_VALUE ? LocalDate.MIN : LocalDate.ofEpochDay(days + Times.EPOCH_DAY);
  }

  private static LocalDateTime dateTime(long micros) {
    return micros == Long.MAX_VALUE
        ? LocalDateTime.MAX
        : micros == Long.MIN_VALUE
            ? LocalDateTime.MIN
            : LocalDateTime.ofInstant(instant(micros), ZoneOffset.UTC);
  }

  private static Instant instant(long micros) {
    return micros == Long.MAX_VALUE
        ? Instant.MAX
        : micros == Long.MIN_VALUE
            ? Instant.MIN
            : Instant.ofEpochSecond(
                micros / Times.MICROS + Times.EPOCH_SECOND, micros % Times.MICROS * 1000);
  }

  /**
   * Enums and citext are sent as their text. Structured types have counts or flags, so control
   * bytes.
   */
  private static String label(byte[] bytes, int at, int length, int type) {
    String text = new String(bytes, at, length, UTF_8);
    if (!Oid.isUserDefined(type)
        || text.chars().anyMatch(c -> c < '\t')
        || text.getBytes(UTF_8).length != length) {
      throw new IllegalArgumentException("is of a type that Sluice cannot read with forceBinary");
    }
    return text;
  }

  private static @Nullable Object[] array(
      byte[] bytes, int start, int end, @Nullable SqlType wanted) {
    SqlType element = wanted == null ? null : SqlType.of(wanted.kind());
    int dimensions = int4(bytes, start);
    if (dimensions < 0 || dimensions > 1) {
      throw new IllegalArgumentException("is not an array of one dimension");
    }
    int type = int4(bytes, start + 8);
    int count = dimensions == 0 ? 0 : int4(bytes, start + 12);
    @Nullable Object[] elements =
        new Object[Objects.checkIndex(count, (end - start) / Integer.BYTES)];
    int at = start + 20;
    for (int i = 0; i < elements.length; i++) {
      int length = int4(bytes, at);
      Objects.checkFromIndexSize(at + 4, Math.max(0, length), end);
      elements[i] = length < 0 ? null : decode(bytes, at + 4, length, type, element);
      at += 4 + Math.max(0, length);
    }
    return elements;
  }
}
