package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a column or parameter holds. The value of an array is an {@code Object[]}.
 *
 * @param kind the kind of the value, or of each element
 * @param array whether it is a one-dimensional array
 * @param enumType the database's own enum type, if it is one
 */
@Machinery
public record SqlType(Kind kind, boolean array, @Nullable EnumType enumType) {
  /**
   * An enum type of the database.
   *
   * @param name the type's name
   * @param labels its values, in order
   */
  public record EnumType(String name, List<String> labels) {}

  /** A single value of that kind. */
  public static SqlType of(Kind kind) {
    return new SqlType(kind, false, null);
  }

  /** An array of this type. */
  public SqlType asArray() {
    return new SqlType(kind, true, enumType);
  }
}
