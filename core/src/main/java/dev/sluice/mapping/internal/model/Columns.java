package dev.sluice.mapping.internal.model;

import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Property;
import java.util.List;

/** Columns that no member declares, and variants of those that one does. */
public final class Columns {
  private Columns() {}

  /** A column that is {@code NOT NULL}, and no more. */
  static ColumnSpec required(String name, ColumnType type) {
    return new ColumnSpec(name, type, true, null, null, null, null, null);
  }

  static ColumnSpec required(ColumnSpec column, boolean required) {
    return new ColumnSpec(
        column.name(),
        column.type(),
        required,
        column.expression(),
        column.defaultValue(),
        column.defaultSql(),
        column.comment(),
        column.formerName());
  }

  public static List<String> names(List<Property> properties) {
    return properties.stream().map(property -> property.column().name()).toList();
  }
}
