package dev.sluice.documents;

import dev.sluice.documents.internal.PlainText;
import dev.sluice.mapping.Kind;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the dates and times of one document, in their common spellings. */
final class Dates {
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?(?:\\h?(?<half>[ap])\\.?m\\.?)?";
  private static final String PART = "(\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?";
  private static final Pattern TIME = Pattern.compile(CLOCK);
  private static final Pattern COMPACT = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)$");
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
              + PART
              + "([-/., ]{1,2})"
              + PART
              + "[-/., ]{1,2}(\\d{1,4})"
              + "(?:(?:t|,?\\h+)"
              + CLOCK
              + "\\h?(?<offset>z|utc|gmt|[+-]\\d\\d(?::?\\d\\d)?)?)?");

  private final Settings settings;
  private final Convention dayFirst;

  Dates(Settings settings) {
    this.settings = settings;
    this.dayFirst =
        new Convention(settings.dayFirst, "the day first", "the month first", "dateOrder");
  }

  /** The value, or a {@link Convention.Undecided}. */
  Object parse(Kind kind, String text) {
    String lower = COMPACT.matcher(text.toLowerCase(Locale.ROOT)).replaceFirst("$1-$2-$3");
    Matcher parts = (kind == Kind.TIME ? TIME : DATE_TIME).matcher(lower);
    if (!parts.matches()) {
      return JsonValues.scalar(kind, text);
    }
    try {
      return kind == Kind.TIME ? time(parts) : dated(kind, parts);
    } catch (DateTimeException | NumberFormatException e) {
      throw new Expected(kind);
    }
  }

  private Object dated(Kind kind, Matcher parts) {
    String first = parts.group(1);
    String second = parts.group(3);
    String third = parts.group(4);
    if (isName(first)) {
      return value(kind, LocalDate.of(year(third), month(first), Integer.parseInt(second)), parts);
    } else if (first.length() == 4) {
      return value(kind, LocalDate.of(year(first), month(second), Integer.parseInt(third)), parts);
    }
    int year = year(third);
    int a = Integer.parseInt(first);
    int b = month(second);
    if (isName(second) || a == b) {
      return value(kind, LocalDate.of(year, b, a), parts);
    } else if (a > 12 || b > 12) {
      Object value = value(kind, LocalDate.of(year, Math.min(a, b), Math.max(a, b)), parts);
      dayFirst.settle(a > 12);
      return value;
    }
    LocalDate ifDay = LocalDate.of(year, b, a);
    LocalDate ifMonth = LocalDate.of(year, a, b);
    LocalTime time = time(parts);
    // Where dates are written with dots, the day comes first.
    if (!dayFirst.isSettled() && parts.group(2).startsWith(".")) {
      dayFirst.settle(true);
    }
    ZoneId zone = zone(parts);
    return dayFirst.either(
        () -> value(kind, ifDay.atTime(time), zone), () -> value(kind, ifMonth.atTime(time), zone));
  }

  private Object value(Kind kind, LocalDate date, Matcher parts) {
    return value(kind, date.atTime(time(parts)), zone(parts));
  }

  private Object value(Kind kind, LocalDateTime local, @Nullable ZoneId written) {
    if (kind != Kind.INSTANT) {
      if (written != null
          || (kind == Kind.DATE && !local.toLocalTime().equals(LocalTime.MIDNIGHT))) {
        throw new Expected(kind);
      }
      return kind == Kind.DATE ? local.toLocalDate() : local;
    }
    ZoneId zone = written != null ? written : settings.zone;
    if (zone == null) {
      throw new Expected(PlainText.expected(kind) + ". Set zone to read times that have none");
    }
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw new Expected("an offset, because a change of the clocks skips or repeats this time");
    }
    return local.toInstant(offsets.get(0));
  }

  private int year(String text) {
    int year = Integer.parseInt(text);
    if (text.length() == 4) {
      return year;
    } else if (text.length() != 2 || settings.firstYear == null) {
      throw new Expected("a year of four digits. Set twoDigitYearsFrom to read short ones");
    }
    return settings.firstYear + Math.floorMod(year - settings.firstYear, 100);
  }

  private static @Nullable ZoneId zone(Matcher parts) {
    String offset = parts.group("offset");
    return offset == null ? null : isName(offset) ? ZoneOffset.UTC : ZoneOffset.of(offset);
  }

  private static LocalTime time(Matcher parts) {
    int hour = number(parts.group("hour"));
    String half = parts.group("half");
    if (half != null && hour > 12) {
      throw new DateTimeException("Not an hour of a half day");
    }
    String nanos = (Objects.toString(parts.group("fraction"), "") + "000000000").substring(0, 9);
    return LocalTime.of(
        half == null ? hour : hour % 12 + (half.equals("p") ? 12 : 0),
        number(parts.group("minute")),
        number(parts.group("second")),
        number(nanos));
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, text, 0, text.length())) {
        return month.getValue();
      }
    }
    return Integer.parseInt(text);
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static boolean isName(String part) {
    return Character.isLetter(part.charAt(0));
  }
}
