package dev.sluice.documents;

import dev.sluice.mapping.Kind;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The commonest ISO 8601 forms, straight from their bytes, where the JDK's parser is slow. */
final class IsoTimes {
  private IsoTimes() {}

  /** The date, date and time, or instant in UTC; null for any other form. */
  static @Nullable Object quick(Kind kind, byte[] b, int from, int to) {
    if (to - from < 10 || b[from + 4] != '-' || b[from + 7] != '-') {
      return null;
    }
    try {
      int year = digits(b, from, 4);
      if (year < 0) {
        return null;
      }
      LocalDate date = LocalDate.of(year, digits(b, from + 5, 2), digits(b, from + 8, 2));
      if (kind == Kind.DATE) {
        return to - from == 10 ? date : null;
      }
      boolean instant = kind == Kind.INSTANT;
      LocalTime time =
          instant && b[to - 1] != 'Z' ? null : time(b, from + 11, instant ? to - 1 : to);
      if (time == null || (b[from + 10] != 'T' && b[from + 10] != ' ')) {
        return null;
      }
      return instant ? date.atTime(time).toInstant(ZoneOffset.UTC) : date.atTime(time);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static @Nullable LocalTime time(byte[] b, int from, int to) {
    int places = to - from - 9;
    if (places < -1
        || places > 9
        || b[from + 2] != ':'
        || b[from + 5] != ':'
        || (places >= 0 && b[from + 8] != '.')) {
      return null;
    }
    int nanos = digits(b, from + 9, places);
    for (int i = places; i < 9; i++) {
      nanos *= 10;
    }
    return LocalTime.of(digits(b, from, 2), digits(b, from + 3, 2), digits(b, from + 6, 2), nanos);
  }

  /** Their value, or -1 if one is not a digit. */
  private static int digits(byte[] b, int from, int count) {
    int value = 0;
    for (int i = from; i < from + count; i++) {
      if (b[i] < '0' || b[i] > '9') {
        return -1;
      }
      value = value * 10 + (b[i] - '0');
    }
    return value;
  }
}
