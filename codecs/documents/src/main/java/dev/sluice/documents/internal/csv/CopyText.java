package dev.sluice.documents.internal.csv;

import dev.sluice.codecs.Encodings;
import dev.sluice.documents.internal.values.PlainText;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;

/** Stored values as PostgreSQL's COPY writes them, with its default styles and in UTC. */
final class CopyText {
  private CopyText() {}

  static String format(Object value) {
    if (value instanceof Object[] elements) {
      return ArrayLiteral.format(elements, CopyText::format);
    } else if (value instanceof Boolean truth) {
      return truth ? "t" : "f";
    } else if (value instanceof byte[] bytes) {
      return "\\x" + Encodings.hex().encodeToString(bytes);
    } else if (value instanceof Double || value instanceof Float) {
      return floating((Number) value, value instanceof Double ? 15 : 6);
    } else if (value instanceof Duration length) {
      return interval(length);
    } else if (value instanceof LocalDate day) {
      return day.equals(LocalDate.MAX) ? "infinity" : dated(day, "");
    } else if (value instanceof LocalDateTime time) {
      return timestamp(time, "");
    } else if (value instanceof Instant time) {
      // The first and last instants lie a year beyond any LocalDateTime.
      return time.isAfter(LocalDateTime.MAX.toInstant(ZoneOffset.UTC))
          ? "infinity"
          : time.isBefore(LocalDateTime.MIN.toInstant(ZoneOffset.UTC))
              ? "-infinity"
              : timestamp(LocalDateTime.ofInstant(time, ZoneOffset.UTC), "+00");
    }
    return PlainText.format(value);
  }

  private static String timestamp(LocalDateTime time, String offset) {
    return time.toLocalDate().equals(LocalDate.MAX)
        ? "infinity"
        : dated(time.toLocalDate(), " " + PlainText.format(time.toLocalTime()) + offset);
  }

  private static String dated(LocalDate day, String time) {
    if (day.equals(LocalDate.MIN)) {
      return "-infinity";
    }
    int year = day.getYear();
    return padded(year > 0 ? year : 1 - year, 4)
        + ("-" + padded(day.getMonthValue(), 2) + "-" + padded(day.getDayOfMonth(), 2))
        + time
        + (year > 0 ? "" : " BC");
  }

  private static String interval(Duration length) {
    Duration size = length.abs();
    LocalTime belowHour =
        LocalTime.of(0, size.toMinutesPart(), size.toSecondsPart(), size.toNanosPart());
    return (length.isNegative() ? "-" : "")
        + padded(size.toHours(), 2)
        + PlainText.format(belowHour).substring(2);
  }

  /** An exponent is written for a number below 0.0001, or with more whole digits than these. */
  private static String floating(Number number, int digits) {
    String text = number.toString();
    if (!Double.isFinite(number.doubleValue()) || number.doubleValue() == 0) {
      return text.replace(".0", "");
    }
    BigDecimal exact = new BigDecimal(text).stripTrailingZeros();
    int exponent = exact.precision() - exact.scale() - 1;
    return exponent >= -4 && exponent < digits
        ? exact.toPlainString()
        : exact.scaleByPowerOfTen(-exponent).toPlainString()
            + (exponent < 0 ? "e-" : "e+")
            + padded(Math.abs(exponent), 2);
  }

  private static String padded(long number, int width) {
    String digits = Long.toString(number);
    return "0".repeat(Math.max(0, width - digits.length())) + digits;
  }
}
