package dev.sluice.sql;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.ValueType;
import dev.sluice.query.internal.Term;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A term as SQL.
 *
 * @param type what the SQL gives
 * @param values converts its values, or those of its elements if it is a listing
 * @param subject what messages call it; a {@link Property}, if it is just that
 */
public record Operand(
    String sql, SqlType type, ValueType values, boolean nullable, Object subject) {
  private static final Set<Kind> WHOLE = Set.of(Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT);
  private static final Set<Kind> FLOATING = Set.of(Kind.REAL, Kind.DOUBLE);

  /** One that gives a class of the JDK. */
  static Operand of(String sql, Class<?> type, boolean nullable, Object subject) {
    ValueType values = Mappings.standard().valueType(type).orElseThrow();
    return new Operand(sql, values.sqlType(), values, nullable, subject);
  }

  /** The same value, by other SQL. */
  Operand as(String other) {
    return new Operand(other, type, values, nullable, subject);
  }

  /** Another value of the same type. */
  Operand giving(String other, boolean mayBeNull, Object name) {
    return new Operand(other, type, values, mayBeNull, name);
  }

  /** Its Java value, from a cell. */
  public @Nullable Object load(@Nullable Object cell) {
    String name = subject.toString();
    return cell instanceof Object[] elements && isListing()
        ? Stream.of(elements).map(each -> values.load(each, name)).toList()
        : values.load(cell, name);
  }

  public Class<?> javaType() {
    return isListing() ? List.class : values.javaType();
  }

  /** A caller's value in this one's stored form. */
  @Nullable Object store(Term.Value given) {
    Object value =
        given.value() instanceof Optional<?> optional && values.javaType() != Optional.class
            ? optional.orElse(null)
            : given.value();
    String name = subject.toString();
    if (!(value instanceof String text) || !given.parsed() || values.javaType() == String.class) {
      return values.store(value, name);
    }
    try {
      return values.store(values.load(values.sqlType().kind().parse(text), name), name);
    } catch (SluiceException e) {
      throw new InvalidInputException(
          "The text given for "
              + name
              + " is not a valid "
              + values.javaType().getSimpleName()
              + ".",
          e);
    }
  }

  /** As {@link #store}. An empty {@code Optional} is null, unless a converter takes it as it is. */
  @Nullable Object storeToCompare(Term.Value given) {
    if (Optional.empty().equals(given.value()) && values.javaType() != Optional.class) {
      throw new IllegalArgumentException(
          "Comparing " + subject + " with null would match no row. Use isNull() or isNotNull().");
    }
    return store(given);
  }

  boolean isWholeNumber() {
    return !type.array() && WHOLE.contains(type.kind());
  }

  boolean isFloating() {
    return !type.array() && FLOATING.contains(type.kind());
  }

  boolean isNumber() {
    return isWholeNumber() || isFloating() || (!type.array() && type.kind() == Kind.DECIMAL);
  }

  Operand requireNumber() {
    return require(isNumber(), "is not a number, so it cannot be calculated with.");
  }

  Operand requireText() {
    return require(
        type.kind() == Kind.TEXT && !type.array(), "is not text, so it cannot be matched as text.");
  }

  Operand requireStoredLike(Operand other) {
    return require(
        (isNumber() && other.isNumber())
            || (type.kind() == other.type.kind() && type.array() == other.type.array()),
        "is not stored like " + other.subject + ", so one cannot stand beside the other.");
  }

  Operand require(boolean holds, String fault) {
    if (!holds) {
      throw new InvalidInputException(subject + " " + fault);
    }
    return this;
  }

  private boolean isListing() {
    return type.array() && !values.sqlType().array();
  }
}
