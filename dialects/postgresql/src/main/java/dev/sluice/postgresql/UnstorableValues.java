package dev.sluice.postgresql;

import dev.sluice.postgresql.cells.Times;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The values that PostgreSQL cannot hold, and would refuse obscurely or change silently. */
final class UnstorableValues {
  private static final LocalDate FIRST_DAY = LocalDate.of(-4712, 1, 1);
  private static final LocalDate LAST_DAY = LocalDate.of(5_874_897, 12, 31);
  private static final long FIRST_SECOND = FIRST_DAY.toEpochDay() * 86_400;
  private static final long END_SECOND = LocalDate.of(294_277, 1, 1).toEpochDay() * 86_400;
  private static final long LONGEST_SECONDS = Long.MAX_VALUE / 1_000_000 - 1;
  private static final String OUT_OF_RANGE = "is outside the range of PostgreSQL's dates and times";

  private UnstorableValues() {}

  static @Nullable String refusal(Object value) {
    if (value instanceof String text) {
      int nul = text.indexOf(0);
      return nul < 0
          ? null
          : "holds a NUL character at index " + nul + ", which PostgreSQL cannot store in text";
    } else if (value instanceof Instant time) {
      return Times.infinity(time) != 0 || within(time.getEpochSecond()) ? null : OUT_OF_RANGE;
    } else if (value instanceof BigDecimal number) {
      return number.scale() > 16_383 || (long) number.precision() - number.scale() > 131_072
          ? "has more digits than PostgreSQL's 131,072 before the point and 16,383 after it"
          : null;
    } else if (value instanceof LocalDateTime time) {
      return Times.infinity(time) != 0 || within(time.toEpochSecond(ZoneOffset.UTC))
          ? null
          : OUT_OF_RANGE;
    } else if (value instanceof LocalDate day) {
      return Times.infinity(day) != 0 || !(day.isBefore(FIRST_DAY) || day.isAfter(LAST_DAY))
          ? null
          : OUT_OF_RANGE;
    } else if (value instanceof Duration length) {
      return length.toSeconds() > LONGEST_SECONDS || length.toSeconds() < -LONGEST_SECONDS
          ? OUT_OF_RANGE
          : null;
    }
    return null;
  }

  private static boolean within(long epochSecond) {
    return epochSecond >= FIRST_SECOND && epochSecond < END_SECOND;
  }
}
