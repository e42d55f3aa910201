package dev.sluice.mapping;

import org.jspecify.annotations.Nullable;

/**
 * A column as the mapping declares it.
 *
 * @param name its name, unquoted
 * @param type what it holds
 * @param length the most characters of text, or 0 for no limit
 * @param precision the digits of a decimal, or 0 for no limit
 * @param scale those of the digits that follow the point
 * @param required whether it is {@code NOT NULL}
 * @param expression the SQL that computes it, if any
 */
public record ColumnSpec(
    String name,
    SqlType type,
    int length,
    int precision,
    int scale,
    boolean required,
    @Nullable String expression) {
  /** A nullable column with no limits. */
  public static ColumnSpec of(String name, SqlType type) {
    return new ColumnSpec(name, type, 0, 0, 0, false, null);
  }

  ColumnSpec named(String other) {
    return new ColumnSpec(other, type, length, precision, scale, required, null);
  }

  ColumnSpec required(boolean notNull) {
    return new ColumnSpec(name, type, length, precision, scale, notNull, expression);
  }
}
