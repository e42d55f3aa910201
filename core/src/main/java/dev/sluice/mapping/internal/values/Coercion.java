package dev.sluice.mapping.internal.values;

import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Kind;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Brings a value to the class of a {@link Kind}, exactly or not at all. */
public final class Coercion {
  private static final Instant LAST_INSTANT = Instant.MAX.truncatedTo(ChronoUnit.MICROS);
  private static final LocalDateTime LAST_DATE_TIME =
      LocalDateTime.MAX.truncatedTo(ChronoUnit.MICROS);

  private Coercion() {}

  static Object to(Kind kind, Object value) {
    if (value.getClass() == kind.javaType()) {
      return value;
    }
    Object coerced =
        value instanceof Number number ? fromNumber(kind, number) : fromOther(kind, value);
    if (coerced == null) {
      throw new Misfit("is of type " + value.getClass().getSimpleName());
    }
    return coerced;
  }

  /** Cuts a time to what both databases keep. They would round, and so could change the day. */
  static Object toMicros(Object value) {
    if (value instanceof Instant instant) {
      return instant.truncatedTo(ChronoUnit.MICROS);
    } else if (value instanceof LocalDateTime dateTime) {
      return dateTime.truncatedTo(ChronoUnit.MICROS);
    } else if (value instanceof LocalTime time) {
      return time.truncatedTo(ChronoUnit.MICROS);
    }
    return ((Duration) value).truncatedTo(ChronoUnit.MICROS);
  }

  /** Undoes {@link #toMicros} for the {@code MAX} constants, which stand for "never". */
  static Object restoreMax(Object value) {
    return LAST_INSTANT.equals(value)
        ? Instant.MAX
        : LAST_DATE_TIME.equals(value) ? LocalDateTime.MAX : value;
  }

  public static Boolean parseBoolean(String text) {
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException("Expected true or false");
    }
    return Boolean.valueOf(text);
  }

  private static @Nullable Object fromNumber(Kind kind, Number number) {
    try {
      return switch (kind) {
        case SMALLINT -> decimal(number).shortValueExact();
        case INTEGER -> Math.toIntExact(whole(number));
        case BIGINT -> whole(number);
        case DECIMAL -> decimal(number);
        case DOUBLE -> withinRange(number, number.doubleValue());
        case REAL -> withinRange(number, number.floatValue());
        default -> null;
      };
    } catch (ArithmeticException | NumberFormatException e) {
      throw new Misfit("is a number that is out of range or not whole");
    }
  }

  private static long whole(Number number) {
    return isIntegral(number) ? number.longValue() : decimal(number).longValueExact();
  }

  private static BigDecimal decimal(Number number) {
    if (number instanceof BigDecimal decimal) {
      return decimal;
    }
    return isIntegral(number)
        ? BigDecimal.valueOf(number.longValue())
        : new BigDecimal(number.toString());
  }

  private static boolean isIntegral(Number number) {
    return number instanceof Long
        || number instanceof Integer
        || number instanceof Short
        || number instanceof Byte;
  }

  private static Number withinRange(Number original, Number narrowed) {
    boolean wasInfinite =
        !(original instanceof BigDecimal) && Double.isInfinite(original.doubleValue());
    if (Double.isInfinite(narrowed.doubleValue()) && !wasInfinite) {
      throw new ArithmeticException();
    }
    return narrowed;
  }

  private static @Nullable Object fromOther(Kind kind, Object value) {
    if (kind == Kind.INSTANT && value instanceof OffsetDateTime dateTime) {
      return dateTime.toInstant();
    } else if (kind == Kind.INSTANT && value instanceof LocalDateTime dateTime) {
      return dateTime.equals(LocalDateTime.MAX)
          ? Instant.MAX
          : dateTime.equals(LocalDateTime.MIN) ? Instant.MIN : dateTime.toInstant(ZoneOffset.UTC);
    } else if (kind == Kind.DATE_TIME && value instanceof LocalDate date) {
      return date.atStartOfDay();
    } else if (kind == Kind.TEXT && value instanceof UUID) {
      return value.toString();
    } else if (kind == Kind.UUID && value instanceof String text) {
      return kind.parse(text);
    } else if (kind == Kind.BLOB && value instanceof byte[] bytes) {
      return Binary.of(bytes);
    }
    return null;
  }
}
