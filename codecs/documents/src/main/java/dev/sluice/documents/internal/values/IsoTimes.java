package dev.sluice.documents.internal.values;

import dev.sluice.mapping.Kind;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The commonest ISO 8601 forms, straight from their bytes, where the JDK's parser is slow. */
public final class IsoTimes {
  private IsoTimes() {}

  /** The date, date and time, or instant; null for any other form. */
  public static @Nullable Object quick(Kind kind, byte[] b, int from, int to) {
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
      if (to - from < 19 || (b[from + 10] != 'T' && b[from + 10] != ' ')) {
        return null;
      }
      boolean instant = kind == Kind.INSTANT;
      if (instant && b[to - 1] != 'Z') {
        return withOffset(date, b, from + 11, to);
      }
      LocalTime time = time(b, from + 11, instant ? to - 1 : to);
      if (time == null) {
        return null;
      }
      return instant ? date.atTime(time).toInstant(ZoneOffset.UTC) : date.atTime(time);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** A time that ends like +01 or +01:00. */
  private static @Nullable Instant withOffset(LocalDate date, byte[] b, int from, int to) {
    int at = b[to - 3] == ':' ? to - 6 : to - 3;
    int sign = b[at] == '+' ? 1 : b[at] == '-' ? -1 : 0;
    int hours = digits(b, at + 1, 2);
    int minutes = digits(b, at + 4, to - at - 4);
    LocalTime time = time(b, from, at);
    return time == null || sign == 0 || hours < 0 || minutes < 0
        ? null
        : date.atTime(time).toInstant(ZoneOffset.ofHoursMinutes(sign * hours, sign * minutes));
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
