package dev.sluice.write.internal;

import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells before a write whether the columns that it gives back will suit their properties. */
final class ReturnedColumnsCheck {
  private ReturnedColumnsCheck() {}

  /** A column of another type is trusted once a value of it has been read, which null is not. */
  static boolean isKnown(PendingRow<?> row, Target target) {
    for (Property property : row.shape().write.model().properties()) {
      String name = property.column().name();
      Target.Column column = target.columns().get(name);
      boolean typeSuits =
          (column != null && isAlike(column.type(), property.type()))
              || row.shape().target.readable.contains(name)
              || (isSet(row, property) && valueOf(row, property) == null);
      boolean nullSuits =
          !property.isNonNull() || (column != null && column.required()) || isSet(row, property);
      if (!typeSuits || !nullSuits) {
        return false;
      }
    }
    return true;
  }

  /** Learns from stored values that became an object. */
  static void note(WriteShape shape, @Nullable Object[] stored) {
    List<Property> properties = shape.write.model().properties();
    for (int i = 0; i < properties.size(); i++) {
      String name = properties.get(i).column().name();
      if (stored[i] != null && !shape.target.readable.contains(name)) {
        shape.target.readable.add(name);
      }
    }
  }

  private static boolean isAlike(SqlType column, SqlType property) {
    return column.array() == property.array()
        && (column.kind() == property.kind()
            || (column.kind() == Kind.BYTES && property.kind() == Kind.BLOB));
  }

  /** Whether the stored row is sure to hold the value that this one gives, or follow from it. */
  private static boolean isSet(PendingRow<?> row, Property property) {
    Write write = row.shape().write;
    return write.matched().contains(property)
        || write.compared().contains(property)
        || (write.action() == Write.Action.UPSERT ? write.overwritten() : write.written())
            .contains(property);
  }

  private static @Nullable Object valueOf(PendingRow<?> row, Property property) {
    return row.values()[row.shape().inputs.indexOf(property)];
  }
}
