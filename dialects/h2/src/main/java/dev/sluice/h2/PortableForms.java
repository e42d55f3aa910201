package dev.sluice.h2;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.dialect.Row;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.stream.Stream;
import org.h2.value.Value;
import org.h2.value.ValueToObjectConverter;
import org.jspecify.annotations.Nullable;

/** Brings H2's names and values to the forms that every dialect gives. */
final class PortableForms {
  private PortableForms() {}

  /** H2 folds a bare name to upper case, where mappings spell it in lower. */
  static String name(String name) {
    return name.equals(name.toUpperCase(Locale.ROOT)) ? name.toLowerCase(Locale.ROOT) : name;
  }

  static @Nullable Object value(@Nullable Object value, @Nullable SqlType wanted) {
    if (wanted != null
        && wanted.kind() == Kind.TEXT
        && value != null
        && !(value instanceof Object[])) {
      return value instanceof String ? value : text(value);
    } else if (value instanceof BigDecimal number && number.scale() < 0) {
      return number.setScale(0, RoundingMode.UNNECESSARY);
    } else if (value instanceof LocalDateTime local
        && wanted != null
        && wanted.kind() == Kind.INSTANT) {
      // Statements run in UTC, so H2 stored the instant in UTC when it dropped the offset.
      return local.toInstant(ZoneOffset.UTC);
    } else if (value instanceof Object[] elements) {
      return Stream.of(elements).map(element -> value(element, wanted)).toArray();
    }
    return value;
  }

  /** In the form that H2 reads back, which for bytes is UTF-8. */
  private static String text(Object value) {
    if (value instanceof byte[] bytes) {
      try {
        return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      } catch (CharacterCodingException e) {
        throw new MappingException(
            "A binary value is not UTF-8, so a String cannot hold it. Declare a byte[].", e);
      }
    }
    return value instanceof BigDecimal number
        ? number.toPlainString()
        : ValueToObjectConverter.objectToValue(null, value, Value.UNKNOWN).getString();
  }

  /** A type's SQL as {@link Row#typeName} has it: under its standard name, and with no limits. */
  static String typeName(String sql) {
    String element = sql.replaceFirst(" ARRAY(\\[\\d+])?$", "");
    if (!element.equals(sql)) {
      return typeName(element) + " ARRAY";
    }
    return sql.replaceFirst("(?s)^ENUM\\(.*", "CHARACTER VARYING")
        .replaceFirst("^INTERVAL (DAY|HOUR|MINUTE|SECOND).*", "INTERVAL")
        .replaceFirst("^FLOAT\\((1?\\d|2[0-4])\\)", "REAL")
        .replaceFirst("^FLOAT", "DOUBLE PRECISION")
        .replaceFirst("^DECIMAL", "NUMERIC")
        .replaceAll("\\([\\d, ]*\\)", "");
  }
}
