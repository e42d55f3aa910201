package dev.sluice.mapping.internal.values;

import static dev.sluice.mapping.internal.values.Conversion.plain;

import dev.sluice.mapping.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.util.Currency;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Java types that need no converter. */
final class BuiltInTypes {
  /** Anything else would have the JDK ask a name server. */
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?:(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(?:\\.(?!$)|$)){4}|[\\p{XDigit}.]*:[\\p{XDigit}:.]+");

  /** A database leaves out the minutes of an offset that has none. */
  private static final DateTimeFormatter OFFSET_TIME =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .appendOffset("+HH:mm:ss", "Z")
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private static final Map<Class<?>, Conversion> ALL =
      Stream.concat(
              Stream.of(Kind.values()).filter(kind -> kind != Kind.JSON).map(Conversion::plain),
              derived())
          .collect(Collectors.toUnmodifiableMap(Conversion::javaType, Conversion::builtIn));

  private BuiltInTypes() {}

  static @Nullable Conversion of(Class<?> type) {
    return ALL.get(type);
  }

  private static Stream<Conversion> derived() {
    Conversion withOffset =
        plain(Kind.INSTANT)
            .via(OffsetDateTime.class, Instant.class, BuiltInTypes::toInstant, BuiltInTypes::atUtc);
    return Stream.of(
        plain(Kind.SMALLINT)
            .via(
                Byte.class,
                Short.class,
                Byte::shortValue,
                number -> BigDecimal.valueOf(number).byteValueExact()),
        plain(Kind.DECIMAL)
            .via(
                BigInteger.class, BigDecimal.class, BigDecimal::new, BigDecimal::toBigIntegerExact),
        plain(Kind.INTEGER).via(Year.class, Integer.class, Year::getValue, Year::of),
        withOffset,
        withOffset.via(
            ZonedDateTime.class,
            OffsetDateTime.class,
            ZonedDateTime::toOffsetDateTime,
            OffsetDateTime::toZonedDateTime),
        text(Character.class, String::valueOf, BuiltInTypes::onlyCharacter),
        text(
            OffsetTime.class,
            BuiltInTypes::timeText,
            text -> OffsetTime.parse(text.replaceFirst("[+-]00(:00)?$", "Z"), OFFSET_TIME)),
        text(YearMonth.class, YearMonth::toString, YearMonth::parse),
        text(
            Period.class,
            Period::toString,
            text -> text.equals("PT0S") ? Period.ZERO : Period.parse(text)),
        text(ZoneId.class, ZoneId::getId, ZoneId::of),
        text(URI.class, URI::toString, URI::create),
        text(Currency.class, Currency::getCurrencyCode, Currency::getInstance),
        text(Locale.class, BuiltInTypes::languageTag, BuiltInTypes::locale),
        text(InetAddress.class, BuiltInTypes::addressText, BuiltInTypes::address));
  }

  private static <V> Conversion text(
      Class<V> type, Function<V, String> write, Function<String, @Nullable V> read) {
    return plain(Kind.TEXT).via(type, String.class, write, text -> read.apply(unpadded(text)));
  }

  /** Without the spaces that a {@code char(n)} column adds. A lone space is a value. */
  static String unpadded(String text) {
    int end = text.length();
    while (end > 1 && text.charAt(end - 1) == ' ') {
      end--;
    }
    return text.substring(0, end);
  }

  private static Character onlyCharacter(String text) {
    if (text.length() != 1) {
      throw new Misfit("is not one character");
    }
    return text.charAt(0);
  }

  private static Instant toInstant(OffsetDateTime time) {
    return time.equals(OffsetDateTime.MAX)
        ? Instant.MAX
        : time.equals(OffsetDateTime.MIN) ? Instant.MIN : time.toInstant();
  }

  private static OffsetDateTime atUtc(Instant time) {
    return time.equals(Instant.MAX)
        ? OffsetDateTime.MAX
        : time.equals(Instant.MIN) ? OffsetDateTime.MIN : time.atOffset(ZoneOffset.UTC);
  }

  private static String timeText(OffsetTime time) {
    return DateTimeFormatter.ISO_OFFSET_TIME.format(time.truncatedTo(ChronoUnit.MICROS));
  }

  private static String languageTag(Locale locale) {
    if (!Locale.forLanguageTag(locale.toLanguageTag()).equals(locale)) {
      throw new Misfit("has no language tag of its own");
    }
    return locale.toLanguageTag();
  }

  /** The builder refuses what the plain method would silently cut short. */
  private static Locale locale(String tag) {
    return new Locale.Builder().setLanguageTag(tag.replace('_', '-')).build();
  }

  private static String addressText(InetAddress address) {
    if (address.getHostAddress().contains("%")) {
      throw new Misfit("has a scope, which holds only on one machine");
    }
    return address.getHostAddress();
  }

  private static InetAddress address(String text) {
    try {
      if (ADDRESS.matcher(text).matches()) {
        return InetAddress.getByName(text.contains(":") ? "[" + text + "]" : text);
      }
    } catch (UnknownHostException malformed) {
      // It is refused like any other text.
    }
    throw new Misfit("is not the address of one host");
  }
}
