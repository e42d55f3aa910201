package dev.sluice.postgresql.cells;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;

/** PostgreSQL counts from the year 2000 in microseconds, and has an infinity at either end. */
public final class Times {
  static final long EPOCH_DAY = 10_957;
  static final long EPOCH_SECOND = EPOCH_DAY * 86_400;
  static final long MICROS = 1_000_000;

  private static final Instant LAST_INSTANT = Instant.MAX.truncatedTo(ChronoUnit.MICROS);
  private static final LocalDateTime LAST_DATE_TIME =
      LocalDateTime.MAX.truncatedTo(ChronoUnit.MICROS);

  private Times() {}

  /** 1 or -1 for the constants that stand for infinity, and else 0. */
  public static int infinity(Object value) {
    if (value instanceof Instant time) {
      return time.equals(LAST_INSTANT) ? 1 : time.equals(Instant.MIN) ? -1 : 0;
    } else if (value instanceof LocalDateTime time) {
      return time.equals(LAST_DATE_TIME) ? 1 : time.equals(LocalDateTime.MIN) ? -1 : 0;
    }
    return value.equals(LocalDate.MAX) ? 1 : value.equals(LocalDate.MIN) ? -1 : 0;
  }

  static long micros(Duration length) {
    return length.toSeconds() * MICROS + length.toNanosPart() / 1000;
  }

  static LocalTime time(long micros) {
    if (micros == 86_400 * MICROS) {
      throw new IllegalArgumentException("is 24:00, which a LocalTime cannot hold");
    }
    return LocalTime.ofNanoOfDay(micros * 1000);
  }
}
