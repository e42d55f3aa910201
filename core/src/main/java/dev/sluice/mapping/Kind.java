package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.internal.values.Coercion;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Base64;
import java.util.function.Function;

/**
 * The kinds of value that a dialect must store. Every Java type is converted to one of these, so a
 * dialect sees only the classes named here, with times cut to microseconds.
 */
@SuppressWarnings("ImmutableEnumChecker") // The parsers are stateless.
@Machinery
public enum Kind {
  /** A {@code Boolean}. */
  BOOLEAN(Boolean.class, Coercion::parseBoolean),
  /** A {@code Short}. */
  SMALLINT(Short.class, Short::valueOf),
  /** An {@code Integer}. */
  INTEGER(Integer.class, Integer::valueOf),
  /** A {@code Long}. */
  BIGINT(Long.class, Long::valueOf),
  /** A {@code Float}. */
  REAL(Float.class, Float::valueOf),
  /** A {@code Double}. */
  DOUBLE(Double.class, Double::valueOf),
  /** A {@code BigDecimal}. */
  DECIMAL(BigDecimal.class, BigDecimal::new),
  /** A {@code String}. */
  TEXT(String.class, text -> text),
  /** A {@code String} that holds a JSON document. */
  JSON(String.class, text -> text),
  /** A {@code UUID}. */
  UUID(java.util.UUID.class, java.util.UUID::fromString),
  /** An {@code Instant}. */
  INSTANT(Instant.class, Instant::parse),
  /** A {@code LocalDate}. */
  DATE(LocalDate.class, LocalDate::parse),
  /** A {@code LocalTime}. */
  TIME(LocalTime.class, LocalTime::parse),
  /** A {@code LocalDateTime}. */
  DATE_TIME(LocalDateTime.class, LocalDateTime::parse),
  /** A {@code Duration}. */
  DURATION(Duration.class, Duration::parse),
  /** A {@code byte[]}. */
  BYTES(byte[].class, text -> Base64.getDecoder().decode(text)),
  /** The content of a {@link Binary}; a dialect is given a {@code byte[]} or a finished upload. */
  BLOB(Binary.class, text -> Binary.of(Base64.getDecoder().decode(text)));

  private final Class<?> javaType;
  private final Function<String, Object> parser;

  Kind(Class<?> javaType, Function<String, Object> parser) {
    this.javaType = javaType;
    this.parser = parser;
  }

  /** The class of this kind's values. */
  public Class<?> javaType() {
    return javaType;
  }

  /** A value as plain text: ISO 8601 for times, and Base64 for bytes. */
  public String format(Object value) {
    return value instanceof byte[] bytes
        ? Base64.getEncoder().encodeToString(bytes)
        : value.toString();
  }

  /** The reverse of {@link #format}; other text is an {@link InvalidInputException}. */
  public Object parse(String text) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new InvalidInputException(
          "The text is not a valid " + javaType.getSimpleName() + ".", e);
    }
  }
}
