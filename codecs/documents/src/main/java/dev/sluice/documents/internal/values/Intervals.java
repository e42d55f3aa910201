package dev.sluice.documents.internal.values;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.mapping.Kind;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a duration in PostgreSQL's styles for an interval. A day counts as 24 hours. */
final class Intervals {
  private static final String CLOCK =
      "(?<sign>[+-]?)(?<hours>\\d{1,12}):(?<minutes>[0-5]\\d):(?<seconds>[0-5]\\d(?:\\.\\d{1,9})?)";

  /** {@code -1 days +02:00:00}, in which each part has a sign of its own. */
  private static final Pattern USUAL =
      Pattern.compile("(?:(?<days>[+-]?\\d{1,10}) days?(?:,? |$))?(?:" + CLOCK + ")?");

  /** {@code -1 2:00:00}, in which one sign covers all, or {@code +0-0 -1 +2:00:00}. */
  private static final Pattern STANDARD =
      Pattern.compile("(?:[+-]?0-0 )?(?<days>[+-]?\\d{1,10}) " + CLOCK);

  private static final Pattern VERBOSE =
      Pattern.compile(
          "@(?: 0)?(?: (-?\\d+) days?)?(?: (-?\\d+) hours?)?(?: (-?\\d+) mins?)?(?: (-?[\\d.]+) secs?)?( ago)?");

  private static final Pattern MONTHS =
      Pattern.compile("\\d (?:year|mon)|^[+-]?\\d+-\\d+(?: |$)|^-?P[^T]*[YM]");

  private Intervals() {}

  /** The duration, or null if the text is in none of the styles. */
  static @Nullable Duration parse(String text) {
    Matcher usual = USUAL.matcher(text);
    Matcher standard = STANDARD.matcher(text);
    Matcher verbose = VERBOSE.matcher(text);
    if (text.equals("0")) {
      return Duration.ZERO;
    } else if (usual.matches() && !text.isEmpty()) {
      return sum(usual, false);
    } else if (standard.matches()) {
      return sum(standard, standard.group("days").startsWith("-"));
    } else if (verbose.matches() && text.length() > 1) {
      String iso =
          "%sP%sDT%sH%sM%sS"
              .formatted(
                  verbose.group(5) == null ? "" : "-",
                  requireNonNullElse(verbose.group(1), "0"),
                  requireNonNullElse(verbose.group(2), "0"),
                  requireNonNullElse(verbose.group(3), "0"),
                  requireNonNullElse(verbose.group(4), "0"));
      return (Duration) PlainText.parse(Kind.DURATION, iso);
    } else if (MONTHS.matcher(text).find()) {
      throw new Expected("a duration without months or years, which have no fixed length");
    }
    return null;
  }

  private static Duration sum(Matcher parts, boolean negativeUnlessSigned) {
    Duration days = Duration.ofDays(Long.parseLong(requireNonNullElse(parts.group("days"), "0")));
    if (parts.group("hours") == null) {
      return days;
    }
    Duration clock =
        Duration.ofHours(Long.parseLong(parts.group("hours")))
            .plusMinutes(Long.parseLong(parts.group("minutes")))
            .plusNanos(new BigDecimal(parts.group("seconds")).movePointRight(9).longValue());
    String sign = parts.group("sign");
    return sign.equals("-") || (sign.isEmpty() && negativeUnlessSigned)
        ? days.minus(clock)
        : days.plus(clock);
  }
}
