package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One row of a result, valid only during the call that it is passed to. */
@Machinery
public interface Row {
  /**
   * The result's column names, as an unquoted name of that spelling would be written in a mapping.
   */
  List<String> names();

  /**
   * A cell, as the class of the {@link Kind} that is natural for its column; an array as {@code
   * Object[]}. Sluice converts from there, so nothing may be rounded or narrowed here.
   *
   * @param wanted what the caller will make of it, which settles what the column's type leaves open
   */
  @Nullable Object get(int index, @Nullable SqlType wanted);

  /**
   * A column's type: an id of {@link Inspection#resultTypes}, or a name that {@link
   * Inspection#kindOf} may know, followed by {@code " ARRAY"} for an array. It is empty if unknown.
   */
  default String typeName(int index) {
    return "";
  }
}
