package dev.sluice.postgresql.cells;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decodes PostgreSQL's text output, in the ISO date style that the driver asks for. */
final class TextCells {
  private static final int DIGITS_IN_A_LONG = 18;
  private static final Pattern ZONED = Pattern.compile(":[\\d.]+[-+]");

  private byte[] bytes = new byte[0];
  private int at;
  private int end;

  Object decode(byte[] cell, int length, int type, @Nullable SqlType wanted) {
    bytes = cell;
    at = 0;
    end = length;
    if (Oid.wantsText(wanted)) {
      return type == Oid.INTERVAL && !isInfinite() ? Intervals.parse(text()).toString() : text();
    }
    return switch (type) {
      case Oid.TEXT, Oid.VARCHAR -> text();
      case Oid.INT8, Oid.OID -> signed();
      case Oid.INT4 -> (int) signed();
      case Oid.INT2 -> (short) signed();
      case Oid.BOOL -> bytes[0] == 't';
      case Oid.FLOAT4 -> Float.valueOf(text());
      case Oid.FLOAT8 -> Double.valueOf(text());
      case Oid.NUMERIC -> numeric();
      case Oid.UUID -> UUID.fromString(text());
      case Oid.BYTEA -> bytea();
      case Oid.DATE -> isInfinite() ? (bytes[0] == '-' ? LocalDate.MIN : LocalDate.MAX) : date();
      case Oid.TIME -> Times.time(micros());
      case Oid.TIMESTAMP ->
          isInfinite()
              ? (bytes[0] == '-' ? LocalDateTime.MIN : LocalDateTime.MAX)
              : LocalDateTime.of(date(), Times.time(micros()));
      case Oid.TIMESTAMPTZ ->
          isInfinite() ? (bytes[0] == '-' ? Instant.MIN : Instant.MAX) : instant();
      case Oid.INTERVAL -> Intervals.parse(text()).toDuration();
      case Oid.MONEY ->
          wanted != null && wanted.kind() == Kind.DECIMAL ? Money.parse(text()) : text();
      default -> Oid.elementOf(type, wanted) == 0 ? text() : array(text(), type, wanted);
    };
  }

  @Nullable Object[] array(String text, int type, @Nullable SqlType wanted) {
    int elementType = Oid.elementOf(type, wanted);
    char delimiter = type == Oid.BOX_ARRAY ? ';' : ',';
    List<@Nullable Object> elements = new ArrayList<>();
    // Bounds, as in "[0:1]={a,b}", say nothing about the elements.
    int i = text.startsWith("[") ? text.indexOf('{') : 0;
    if (!text.startsWith("{", i) || text.startsWith("{{", i)) {
      throw new IllegalArgumentException("is not an array of one dimension");
    }
    for (i++; i < text.length() - 1; i++) {
      StringBuilder element = new StringBuilder();
      boolean quoted = text.charAt(i) == '"';
      for (i += quoted ? 1 : 0;
          quoted ? text.charAt(i) != '"' : text.charAt(i) != delimiter && text.charAt(i) != '}';
          i++) {
        element.append(text.charAt(text.charAt(i) == '\\' ? ++i : i));
      }
      i += quoted ? 1 : 0;
      byte[] cell = element.toString().getBytes(UTF_8);
      elements.add(
          !quoted && "NULL".contentEquals(element)
              ? null
              : elementType == Oid.UNKNOWN
                  ? asWanted(cell, requireNonNull(wanted).kind())
                  : decode(cell, cell.length, elementType, null));
    }
    return elements.toArray();
  }

  /** An element of a domain, whose base type the server does not name. */
  private Object asWanted(byte[] cell, Kind kind) {
    String text = new String(cell, UTF_8);
    return switch (kind) {
      case TEXT, JSON -> text;
      case SMALLINT, INTEGER, BIGINT, DECIMAL -> new BigDecimal(text);
      case REAL, DOUBLE, UUID, TIME -> kind.parse(text);
      case BOOLEAN -> kind.parse(text.equals("t") ? "true" : text.equals("f") ? "false" : text);
      case INSTANT, DATE_TIME ->
          decode(
              cell,
              cell.length,
              ZONED.matcher(text).find() ? Oid.TIMESTAMPTZ : Oid.TIMESTAMP,
              null);
      case DATE -> decode(cell, cell.length, text.contains(":") ? Oid.TEXT : Oid.DATE, null);
      case DURATION -> Intervals.parse(text).toDuration();
      case BYTES, BLOB -> decode(cell, cell.length, Oid.BYTEA, null);
    };
  }

  private String text() {
    return new String(bytes, 0, end, UTF_8);
  }

  private long signed() {
    // The most negative long overflows to itself, and so comes out right.
    return skip('-') ? -digits(0) : digits(0);
  }

  private Object numeric() {
    if (bytes[end - 1] > '9') {
      return Double.valueOf(text());
    } else if (end > DIGITS_IN_A_LONG) {
      return new BigDecimal(text());
    }
    boolean negative = skip('-');
    long whole = digits(0);
    int scale = skip('.') ? end - at : 0;
    long unscaled = digits(whole);
    return BigDecimal.valueOf(negative ? -unscaled : unscaled, scale);
  }

  private byte[] bytea() {
    if (end >= 2 && bytes[0] == '\\' && bytes[1] == 'x') {
      byte[] value = new byte[end / 2 - 1];
      for (int i = 0; i < value.length; i++) {
        value[i] = (byte) (nibble(bytes[2 * i + 2]) << 4 | nibble(bytes[2 * i + 3]));
      }
      return value;
    }
    ByteArrayOutputStream escaped = new ByteArrayOutputStream(end);
    while (at < end) {
      escaped.write(
          !skip('\\') || bytes[at] == '\\'
              ? bytes[at++]
              : (bytes[at++] - '0') << 6 | (bytes[at++] - '0') << 3 | (bytes[at++] - '0'));
    }
    return escaped.toByteArray();
  }

  private static int nibble(byte digit) {
    return (digit & 0xF) + 9 * (digit >> 6);
  }

  private boolean isInfinite() {
    return bytes[end - 1] == 'y';
  }

  private LocalDate date() {
    int year = (int) digits(0);
    int month = (int) after('-');
    int day = (int) after('-');
    skip(' ');
    return LocalDate.of(
        bytes[end - 1] == 'C' && bytes[end - 2] == 'B' ? 1 - year : year, month, day);
  }

  private long micros() {
    long seconds = digits(0) * 3600 + after(':') * 60 + after(':');
    long fraction = 0;
    if (skip('.')) {
      int start = at;
      fraction = digits(0);
      for (int places = at - start; places < 6; places++) {
        fraction *= 10;
      }
    }
    return seconds * Times.MICROS + fraction;
  }

  private Instant instant() {
    long day = date().toEpochDay();
    long micros = micros();
    int sign = bytes[at] == '-' ? -1 : 1;
    long offset =
        after(sign < 0 ? '-' : '+') * 3600
            + (skip(':') ? digits(0) * 60 : 0)
            + (skip(':') ? digits(0) : 0);
    return Instant.ofEpochSecond(
        day * 86_400 + micros / Times.MICROS - sign * offset, micros % Times.MICROS * 1000);
  }

  private long after(char separator) {
    if (!skip(separator)) {
      throw new IllegalArgumentException("is in a DateStyle other than ISO");
    }
    return digits(0);
  }

  private boolean skip(char expected) {
    boolean found = at < end && bytes[at] == expected;
    at += found ? 1 : 0;
    return found;
  }

  /** Reads on while there are digits, which continue the number {@code start}. */
  private long digits(long start) {
    long value = start;
    int i = at;
    for (; i < end && bytes[i] >= '0' && bytes[i] <= '9'; i++) {
      value = value * 10 + (bytes[i] - '0');
    }
    at = i;
    return value;
  }
}
