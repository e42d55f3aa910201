package dev.sluice.schema.internal;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.internal.values.ValueTypes;
import dev.sluice.table.StoreEnvironment;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Whether a column can hold a property: every value is read without loss, and can be written back.
 */
record ColumnFit(StoreEnvironment environment, LiveSchema schema) {
  static final List<Kind> INTEGERS = List.of(Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT);

  /** The other kinds of column that suit each kind. */
  private static final Map<Kind, Set<Kind>> ALSO_SUITS =
      Map.of(
          Kind.INTEGER, Set.of(Kind.SMALLINT),
          Kind.BIGINT, Set.of(Kind.SMALLINT, Kind.INTEGER),
          Kind.DOUBLE, Set.of(Kind.REAL),
          Kind.JSON, Set.of(Kind.TEXT),
          Kind.INSTANT, Set.of(Kind.DATE_TIME),
          Kind.BYTES, Set.of(Kind.BLOB),
          Kind.BLOB, Set.of(Kind.BYTES));

  boolean suits(Property property, TableInfo table, ColumnInfo column) {
    LiveSchema.BaseType base = schema.baseType(table, column);
    return environment
        .dialect()
        .inspection()
        .suits(column, base.name(), base.array(), property.valueType())
        .orElseGet(() -> byKind(property, column.type(), base.array(), table.view()));
  }

  /** A view's sums and counts are wider than their values. */
  private static boolean byKind(
      Property property, @Nullable ColumnType column, boolean array, boolean view) {
    SqlType wanted = property.type();
    Kind kind = column == null ? null : column.sqlType().kind();
    if (ValueTypes.isAnyText(property.valueType())) {
      return !wanted.array()
          || (array && (kind == null || Set.of(Kind.TEXT, Kind.UUID, Kind.JSON).contains(kind)));
    } else if (column == null || kind == null || wanted.array() != array) {
      return false;
    } else if (column.sqlType().enumType() != null) {
      return ValueTypes.labels(property.valueType()).isPresent();
    }
    boolean whole =
        kind == Kind.DECIMAL
            ? column.scale() == 0 && (view || column.precision() > 0)
            : view && INTEGERS.contains(kind);
    return wanted.kind() == kind
        || ALSO_SUITS.getOrDefault(wanted.kind(), Set.of()).contains(kind)
        || (whole && INTEGERS.contains(wanted.kind()))
        || (view && wanted.kind() == Kind.DOUBLE && kind == Kind.DECIMAL);
  }
}
