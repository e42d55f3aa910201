package dev.sluice.postgresql.cells;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** The text that the server would have sent for a value that came in binary. */
final class TextForms {
  private static final Pattern NEEDS_QUOTES = Pattern.compile("(?i)^$|^null$|[\\s{},\"\\\\]");

  private TextForms() {}

  static String of(byte[] bytes, int at, int length, int type) {
    if (Oid.elementOf(type, null) != 0) {
      return array(bytes, at, at + length);
    } else if (type == Oid.TIME) {
      return time(BinaryCells.int8(bytes, at));
    } else if (type == Oid.INTERVAL) {
      Span span = BinaryCells.span(bytes, at);
      return span.months() == Integer.MAX_VALUE
          ? "infinity"
          : span.months() == Integer.MIN_VALUE ? "-infinity" : span.toString();
    }
    Object value = BinaryCells.decode(bytes, at, length, type, null);
    if (value instanceof Boolean flag) {
      return flag ? "t" : "f";
    } else if (value instanceof BigDecimal number) {
      return number.toPlainString();
    } else if (value instanceof Float || value instanceof Double) {
      return floating((Number) value, value instanceof Float ? 6 : 15);
    } else if (value instanceof byte[] content) {
      return "\\x" + HexFormat.of().formatHex(content);
    } else if (value.equals(Instant.MAX)
        || value.equals(LocalDateTime.MAX)
        || value.equals(LocalDate.MAX)) {
      return "infinity";
    } else if (value.equals(Instant.MIN)
        || value.equals(LocalDateTime.MIN)
        || value.equals(LocalDate.MIN)) {
      return "-infinity";
    } else if (value instanceof Instant instant) {
      return dateTime(LocalDateTime.ofInstant(instant, ZoneOffset.UTC), "+00");
    } else if (value instanceof LocalDateTime local) {
      return dateTime(local, "");
    }
    return value instanceof LocalDate day ? date(day, "") : value.toString();
  }

  private static String floating(Number value, int plainDigits) {
    if (!Double.isFinite(value.doubleValue()) || value.doubleValue() == 0) {
      return value.toString().replace(".0", "");
    }
    BigDecimal number = new BigDecimal(value.toString()).stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    return exponent >= -4 && exponent < plainDigits
        ? number.toPlainString()
        : number.scaleByPowerOfTen(-exponent).toPlainString()
            + String.format(Locale.ROOT, "e%+03d", exponent);
  }

  private static String dateTime(LocalDateTime local, String offset) {
    return date(local.toLocalDate(), " " + time(local.toLocalTime().toNanoOfDay() / 1000) + offset);
  }

  private static String date(LocalDate day, String time) {
    int year = day.getYear();
    return String.format(
        Locale.ROOT,
        "%04d-%02d-%02d%s%s",
        year > 0 ? year : 1 - year,
        day.getMonthValue(),
        day.getDayOfMonth(),
        time,
        year > 0 ? "" : " BC");
  }

  private static String time(long micros) {
    long seconds = micros / Times.MICROS;
    return String.format(
            Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60)
        + BigDecimal.valueOf(micros % Times.MICROS, 6)
            .stripTrailingZeros()
            .toPlainString()
            .substring(1);
  }

  private static String array(byte[] bytes, int start, int end) {
    ByteBuffer in = ByteBuffer.wrap(bytes, start, end - start);
    int[] sizes = new int[Objects.checkIndex(in.getInt(), 7)];
    int type = in.position(in.position() + Integer.BYTES).getInt();
    StringBuilder bounds = new StringBuilder();
    boolean shifted = false;
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = in.getInt();
      int first = in.getInt();
      shifted |= first != 1;
      bounds.append('[').append(first).append(':').append(first + sizes[i] - 1).append(']');
    }
    return sizes.length == 0 ? "{}" : (shifted ? bounds + "=" : "") + dimension(in, type, sizes, 0);
  }

  private static String dimension(ByteBuffer in, int type, int[] sizes, int depth) {
    StringJoiner elements = new StringJoiner(",", "{", "}");
    for (int i = 0; i < sizes[depth]; i++) {
      elements.add(
          depth + 1 < sizes.length ? dimension(in, type, sizes, depth + 1) : element(in, type));
    }
    return elements.toString();
  }

  private static String element(ByteBuffer in, int type) {
    int length = in.getInt();
    if (length < 0) {
      return "NULL";
    }
    int at = in.position();
    in.position(at + length);
    String text = of(in.array(), in.arrayOffset() + at, length, type);
    return NEEDS_QUOTES.matcher(text).find()
        ? '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"'
        : text;
  }
}
