package dev.sluice.loader;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.SqlType;
import java.util.List;

/** A table as the database describes it, from which mappings of {@code Object[]} are made. */
record Target(TableInfo info) {
  /** The mapping of these columns, which has the primary key if all of that is among them. */
  Mappings rows(List<ColumnSpec> columns) {
    boolean keyed = columns.stream().map(ColumnSpec::name).toList().containsAll(info.primaryKey());
    return Mappings.standard()
        .withRows(info.name(), columns, keyed ? info.primaryKey() : List.of());
  }

  /** The columns that a load can fill, as text, for finding out which a file has. */
  Mappings names() {
    return rows(
        info.columns().stream()
            .filter(column -> column.expression() == null)
            .map(column -> spec(column.name(), SqlType.of(Kind.TEXT)))
            .toList());
  }

  List<ColumnSpec> columns() {
    return info.columns().stream().map(column -> column(column.name())).toList();
  }

  ColumnSpec column(String name) {
    ColumnInfo column =
        info.column(name)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "%s has no column %s. It has: %s."
                            .formatted(
                                info.name(),
                                name,
                                info.columns().stream().map(ColumnInfo::name).toList())));
    ColumnType type = column.type();
    if (type == null) {
      throw new InvalidInputException(
          "Column %s is of type %s, which the loader cannot convert. Leave it out of a load, or cast it to text in --query."
              .formatted(name, column.typeName()));
    }
    return new ColumnSpec(name, type, column.required(), null, null, null, null, null);
  }

  /** A column that may be null. */
  static ColumnSpec spec(String name, SqlType type) {
    return new ColumnSpec(name, ColumnType.of(type), false, null, null, null, null, null);
  }
}
