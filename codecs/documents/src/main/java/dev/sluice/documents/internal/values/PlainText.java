package dev.sluice.documents.internal.values;

import dev.sluice.codecs.Encodings;
import dev.sluice.documents.internal.io.Bytes;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Kind;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Stored values as text for machines: ISO 8601 for times, and Base64 for bytes. */
public final class PlainText {
  /** Beyond this, a few characters of exponent would stand for a very long number. */
  private static final int MAX_DIGITS = 20_000;

  private static final Pattern NOT_ZERO = Pattern.compile("[^eE1-9]*+[1-9]");

  private PlainText() {}

  /** One stored value. A {@link Binary} is a stream, and goes through {@link Bytes#base64}. */
  public static String format(Object stored) {
    if (stored instanceof byte[] bytes) {
      return Encodings.base64().encodeToString(bytes);
    } else if (stored instanceof BigDecimal number && Math.abs(number.scale()) <= MAX_DIGITS) {
      return number.toPlainString();
    } else if (stored instanceof LocalDateTime dateTime) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(dateTime);
    } else if (stored instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    return stored.toString();
  }

  /** The stored value that {@code text} spells, or null if it spells none. */
  public static @Nullable Object parse(Kind kind, String text) {
    try {
      return switch (kind) {
        case BYTES -> Encodings.base64().decodeString(text);
        case BLOB -> Binary.of(Encodings.base64().decodeString(text));
        case REAL, DOUBLE -> floating(kind, text);
        case DECIMAL -> decimal(text);
        case UUID -> text.length() == 36 ? kind.parse(text) : null;
        case INSTANT ->
            text.endsWith("Z") && text.indexOf(':') != text.lastIndexOf(':')
                ? kind.parse(text)
                : OffsetDateTime.parse(text).toInstant();
        default -> kind.parse(text);
      };
    } catch (InvalidInputException | IllegalArgumentException | DateTimeException e) {
      return null;
    }
  }

  /** Completes "expected ..." for a text that {@link #parse} has refused. */
  public static String expected(Kind kind, String refused) {
    return (kind == Kind.REAL || kind == Kind.DOUBLE) && parse(Kind.DECIMAL, refused) != null
        ? "a number in the range of a %d-bit float".formatted(kind == Kind.REAL ? 32 : 64)
        : expected(kind);
  }

  /** Completes "expected ..." for a value of this kind. */
  public static String expected(Kind kind) {
    return switch (kind) {
      case BOOLEAN -> "true or false";
      case SMALLINT -> "a whole number of 16 bits";
      case INTEGER -> "a whole number of 32 bits";
      case BIGINT -> "a whole number of 64 bits";
      case REAL, DOUBLE, DECIMAL -> "a number";
      case TEXT -> "text";
      case JSON -> "a JSON document";
      case UUID -> "a UUID";
      case INSTANT -> "a time with its offset, such as 2024-12-31T23:59:00Z";
      case DATE -> "a date, such as 2024-12-31";
      case TIME -> "a time of day, such as 23:59:00";
      case DATE_TIME -> "a date and time, such as 2024-12-31T23:59:00";
      case DURATION -> "a duration, such as PT1H30M";
      case BYTES, BLOB -> "Base64";
    };
  }

  private static @Nullable BigDecimal decimal(String text) {
    BigDecimal number = text.length() > 2 * MAX_DIGITS ? null : new BigDecimal(text);
    return number == null || Math.abs((long) number.scale()) > MAX_DIGITS ? null : number;
  }

  /** Java would also take "1d" and "0x1p3", and would round a number to infinity or to zero. */
  private static @Nullable Object floating(Kind kind, String text) {
    Number number = (Number) kind.parse(text);
    if (!Double.isFinite(number.doubleValue())) {
      return text.endsWith("Infinity") || text.equals("NaN") ? number : null;
    }
    boolean plain = text.charAt(text.length() - 1) <= '9' && text.indexOf('x') < 0;
    boolean vanished = number.doubleValue() == 0 && NOT_ZERO.matcher(text).lookingAt();
    return plain && !vanished ? number : null;
  }
}
