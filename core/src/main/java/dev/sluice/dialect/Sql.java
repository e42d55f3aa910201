package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import dev.sluice.mapping.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement and the values of its markers.
 *
 * @param text the statement
 * @param parameters its values, in marker order
 */
@Machinery
public record Sql(String text, List<Parameter> parameters) {
  /**
   * One bound value, in stored form.
   *
   * @param type its type; null only for a null of unknown type
   * @param value the value
   */
  public record Parameter(@Nullable SqlType type, @Nullable Object value) {}

  /** A statement with no parameters. */
  public static Sql of(String text) {
    return new Sql(text, List.of());
  }

  /** The text alone, so that logging a statement never shows a value. */
  @Override
  public String toString() {
    return text;
  }
}
