package dev.sluice.documents.internal.values;

import dev.sluice.mapping.Kind;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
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
      int end =
          kind != Kind.INSTANT
              ? to
              : b[to - 1] == 'Z' ? to - 1 : b[to - 3] == ':' ? to - 6 : to - 3;
      LocalTime time = time(b, from + 11, end);
      if (time == null) {
        return null;
      }
      return kind == Kind.INSTANT ? instant(date.atTime(time), b, end, to) : date.atTime(time);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** The offset is Z, or like +01 or +01:00. */
  private static @Nullable Instant instant(LocalDateTime local, byte[] b, int from, int to) {
    if (to - from == 1) {
      return local.toInstant(ZoneOffset.UTC);
    }
    int sign = b[from] == '+' ? 1 : b[from] == '-' ? -1 : 0;
    int hours = digits(b, from + 1, 2);
    int minutes = digits(b, from + 4, to - from - 4);
    return sign == 0 || hours < 0 || minutes < 0
        ? null
        : local.toInstant(ZoneOffset.ofHoursMinutes(sign * hours, sign * minutes));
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
