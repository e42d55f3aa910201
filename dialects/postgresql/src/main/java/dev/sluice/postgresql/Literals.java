package dev.sluice.postgresql;

import dev.sluice.postgresql.cells.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Stored values in PostgreSQL's input syntax. The driver's own arrays corrupt bytes and lack types.
 */
final class Literals {
  private static final HexFormat HEX = HexFormat.of();

  private Literals() {}

  static String of(Object value) {
    if (value instanceof String text) {
      return text;
    }
    StringBuilder out =
        new StringBuilder(value instanceof Object[] elements ? 2 + 12 * elements.length : 32);
    write(value, out);
    return out.toString();
  }

  private static void write(Object value, StringBuilder out) {
    int infinity = Times.infinity(value);
    if (infinity != 0) {
      out.append(infinity > 0 ? "infinity" : "-infinity");
    } else if (value instanceof Instant time) {
      dateTime(
          LocalDateTime.ofEpochSecond(time.getEpochSecond(), time.getNano(), ZoneOffset.UTC),
          "+00",
          out);
    } else if (value instanceof LocalDateTime time) {
      dateTime(time, "", out);
    } else if (value instanceof LocalDate day) {
      date(day, out).append(era(day));
    } else if (value instanceof Duration length) {
      // In ISO form, as PostgreSQL 14 takes no more than 32 bits for any one unit.
      out.append(length.truncatedTo(ChronoUnit.MICROS));
    } else if (value instanceof byte[] bytes) {
      HEX.formatHex(out.append("\\x"), bytes);
    } else if (value instanceof Object[] elements) {
      array(elements, out);
    } else {
      out.append(value);
    }
  }

  private static void array(@Nullable Object[] elements, StringBuilder out) {
    out.append('{');
    for (int i = 0; i < elements.length; i++) {
      Object element = elements[i];
      if (i > 0) {
        out.append(',');
      }
      if (element == null) {
        out.append("NULL");
      } else if (element instanceof Long || element instanceof Integer) {
        out.append(((Number) element).longValue());
      } else if (element instanceof String
          || element instanceof byte[]
          || element instanceof Object[]) {
        out.append('"').append(of(element).replace("\\", "\\\\").replace("\"", "\\\"")).append('"');
      } else {
        write(element, out.append('"'));
        out.append('"');
      }
    }
    out.append('}');
  }

  private static void dateTime(LocalDateTime time, String offset, StringBuilder out) {
    date(time.toLocalDate(), out).append(' ');
    padded(time.getHour(), 10, out).append(':');
    padded(time.getMinute(), 10, out).append(':');
    padded(time.getSecond(), 10, out);
    int micros = time.getNano() / 1000;
    if (micros != 0) {
      padded(micros, 100_000, out.append('.'));
    }
    out.append(offset).append(era(time.toLocalDate()));
  }

  private static StringBuilder date(LocalDate day, StringBuilder out) {
    padded(day.getYear() > 0 ? day.getYear() : 1 - day.getYear(), 1000, out).append('-');
    padded(day.getMonthValue(), 10, out).append('-');
    return padded(day.getDayOfMonth(), 10, out);
  }

  private static String era(LocalDate day) {
    return day.getYear() > 0 ? "" : " BC";
  }

  /** With zeros in front, to as many digits as {@code least} has. */
  private static StringBuilder padded(int number, int least, StringBuilder out) {
    for (int power = least; power > 1 && number < power; power /= 10) {
      out.append('0');
    }
    return out.append(number);
  }
}
