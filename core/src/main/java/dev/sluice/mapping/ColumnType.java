package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;

/**
 * What a column holds, and within which limits.
 *
 * @param sqlType its type
 * @param length the most characters of text, or 0 for no limit
 * @param precision the digits of a decimal, or 0 for no limit
 * @param scale those of the digits that follow the point
 */
@Machinery
public record ColumnType(SqlType sqlType, int length, int precision, int scale) {
  /** That type with no limits. */
  public static ColumnType of(SqlType sqlType) {
    return new ColumnType(sqlType, 0, 0, 0);
  }
}
