package dev.sluice.postgresql.cells;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an interval's text in each of PostgreSQL's four {@code IntervalStyle}s. */
final class Intervals {
  private static final String WHOLE = "([-+]?\\d+)";
  private static final String SECONDS = "([-+]?[\\d.]+)";

  /**
   * The groups of each style are years, months, days, hours, minutes and seconds. No text has two
   * readings.
   */
  private static final List<Pattern> STYLES =
      List.of(
          style("(?:# years? ?)?(?:# mons? ?)?(?:# days? ?)?(?:#:#:%)?"),
          style("P(?:#Y)?(?:#M)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:%S)?)?"),
          style("0|(?:#-# ?)?(?:# )?(?:#:#:%)?"),
          style(
              "@(?: 0|(?: # years?)?(?: # mons?)?(?: # days?)?(?: # hours?)?(?: # mins?)?(?: % secs?)?)(?: ago)?"));

  /** The SQL standard's days and time, which share the one sign. */
  private static final Pattern SHARED_SIGN = Pattern.compile("-\\d+ \\d+:.*");

  private Intervals() {}

  static Span parse(String text) {
    if (text.endsWith(" ago")) {
      return parse(text.substring(0, text.lastIndexOf(' '))).negated();
    } else if (SHARED_SIGN.matcher(text).matches()) {
      return parse(text.substring(1)).negated();
    }
    for (Pattern style : STYLES) {
      Matcher parts = style.matcher(text);
      if (parts.matches()) {
        // On a clock, the sign of the hours holds for the minutes and seconds too.
        int sign = text.contains(":") && parts.group(4).startsWith("-") ? -1 : 1;
        Duration rest =
            Duration.ofMinutes(number(parts, 5).longValueExact())
                .plusNanos(number(parts, 6).movePointRight(9).longValueExact());
        return new Span(
            number(parts, 1).longValueExact() * 12 + number(parts, 2).longValueExact(),
            number(parts, 3).longValueExact(),
            rest.multipliedBy(sign).plusHours(number(parts, 4).longValueExact()));
      }
    }
    throw new IllegalArgumentException("is an infinite interval, which a Duration cannot hold");
  }

  private static BigDecimal number(Matcher parts, int group) {
    String digits = parts.group(group);
    return digits == null ? BigDecimal.ZERO : new BigDecimal(digits);
  }

  private static Pattern style(String form) {
    return Pattern.compile(form.replace("#", WHOLE).replace("%", SECONDS));
  }
}
