package dev.sluice.documents.internal.values;

import dev.sluice.documents.internal.TextOptions;
import dev.sluice.mapping.Kind;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the dates and times of one document, in their common spellings. */
public final class Dates {
  public static final Set<Kind> KINDS = Set.of(Kind.DATE, Kind.TIME, Kind.DATE_TIME, Kind.INSTANT);

  private static final TextOptions MACHINE = new TextOptions().with(copy -> copy.verbatim = true);
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?(?:\\h?(?<half>[ap])\\.?m\\.?)?";
  private static final String PART = "(\\d{1,7}|[a-z]{3,9})(?:st|nd|rd|th)?";
  private static final String OFFSET = "z|utc|gmt|[+-]\\d\\d(?::?\\d\\d(?::\\d\\d)?)?";
  private static final Pattern TIME = Pattern.compile(CLOCK + "\\h?(?<offset>" + OFFSET + ")?");
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
              + PART
              + "([-/., ]{1,2})"
              + PART
              + "[-/., ]{1,2}(\\d{1,4})"
              + "(?:(?:t|,?\\h+)"
              + CLOCK
              + "\\h?(?<offset>"
              + OFFSET
              + ")?)?(?<era> bc)?");

  private final TextOptions options;
  private final Convention dayFirst;

  public Dates(TextOptions options) {
    this.options = options;
    this.dayFirst =
        new Convention(options.dayFirst, "the day first", "the month first", "dateOrder");
  }

  /** A time of day, or a value that starts with its year and so is never in doubt; or else null. */
  public static @Nullable Object yearFirst(Kind kind, String text) {
    try {
      return kind == Kind.TIME || YearFirst.isStartOf(text)
          ? new Dates(MACHINE).parse(kind, text)
          : null;
    } catch (Expected e) {
      return null;
    }
  }

  /** The value, or a {@link Convention.Undecided}. */
  public Object parse(Kind kind, String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    Matcher parts =
        kind == Kind.TIME
            ? TIME.matcher(lower)
            : DATE_TIME.matcher(YearFirst.withHyphens(lower, kind == Kind.DATE));
    if (!parts.matches()) {
      return unusual(kind, text);
    } else if (kind != Kind.INSTANT && couldBeRange(parts)) {
      throw new Expected(kind);
    }
    try {
      ZoneId zone = zone(parts);
      return kind == Kind.TIME ? time(parts) : dated(kind, parts, zone);
    } catch (DateTimeException | NumberFormatException e) {
      throw new Expected(kind);
    }
  }

  private static Object unusual(Kind kind, String text) {
    boolean last = text.equalsIgnoreCase("infinity");
    Object value =
        last || text.equalsIgnoreCase("-infinity")
            ? switch (kind) {
              case DATE -> last ? LocalDate.MAX : LocalDate.MIN;
              case DATE_TIME -> last ? LocalDateTime.MAX : LocalDateTime.MIN;
              case INSTANT -> last ? Instant.MAX : Instant.MIN;
              default -> null;
            }
            : PlainText.parse(kind, text.replace(' ', 'T'));
    if (value == null) {
      throw new Expected(kind);
    }
    return value;
  }

  /** As in 10:00-11:00. A program that writes an offset writes seconds too. */
  private static boolean couldBeRange(Matcher parts) {
    return parts.group("second") == null && Objects.toString(parts.group("offset")).startsWith("-");
  }

  private Object dated(Kind kind, Matcher parts, @Nullable ZoneId zone) {
    String first = parts.group(1);
    String second = parts.group(3);
    String third = parts.group(4);
    LocalTime time = time(parts);
    if (isName(first)) {
      LocalDate date = LocalDate.of(year(third, parts), month(first), Integer.parseInt(second));
      return value(kind, date.atTime(time), zone);
    } else if (first.length() >= 4) {
      LocalDate date = LocalDate.of(year(first, parts), month(second), Integer.parseInt(third));
      return value(kind, date.atTime(time), zone);
    }
    int year = year(third, parts);
    int a = Integer.parseInt(first);
    int b = month(second);
    if (isName(second) || a == b) {
      return value(kind, LocalDate.of(year, b, a).atTime(time), zone);
    } else if (a > 12 || b > 12) {
      Object value =
          value(kind, LocalDate.of(year, Math.min(a, b), Math.max(a, b)).atTime(time), zone);
      dayFirst.settle(a > 12);
      return value;
    }
    LocalDate ifDay = LocalDate.of(year, b, a);
    LocalDate ifMonth = LocalDate.of(year, a, b);
    // Where dates are written with dots, the day comes first.
    if (!dayFirst.isSettled() && parts.group(2).startsWith(".")) {
      dayFirst.settle(true);
    }
    return dayFirst.either(
        () -> value(kind, ifDay.atTime(time), zone), () -> value(kind, ifMonth.atTime(time), zone));
  }

  /** A date or a local time is taken as it is written, whatever offset follows it. */
  private Object value(Kind kind, LocalDateTime local, @Nullable ZoneId written) {
    if (kind == Kind.DATE && !local.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      throw new Expected(kind);
    } else if (kind != Kind.INSTANT) {
      return kind == Kind.DATE ? local.toLocalDate() : local;
    }
    ZoneId zone = written != null ? written : options.zone;
    if (zone == null) {
      throw new Expected(PlainText.expected(kind) + ". Set zone to read times that have none");
    }
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw new Expected("an offset, because a change of the clocks skips or repeats this time");
    }
    return local.toInstant(offsets.get(0));
  }

  private int year(String text, Matcher parts) {
    int year = Integer.parseInt(text);
    // From a person, a fifth digit is a slip.
    if (text.length() == 4 || (text.length() > 4 && options.verbatim)) {
      return parts.group("era") == null ? year : 1 - year;
    } else if (text.length() != 2 || options.firstYear == null || parts.group("era") != null) {
      throw new Expected("a year of four digits. Set twoDigitYearsFrom to read short ones");
    }
    return options.firstYear + Math.floorMod(year - options.firstYear, 100);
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
