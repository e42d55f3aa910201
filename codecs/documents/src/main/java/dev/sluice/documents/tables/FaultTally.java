package dev.sluice.documents.tables;

import dev.sluice.documents.BadRecord;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.SqlType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts the records of a document and their faults, for {@link ImportPlan#check}. */
final class FaultTally {
  private final List<ColumnSpec> columns;
  private final List<String> needed;
  private final int[] places;
  private final int kept;
  private final List<SluiceException> first = new ArrayList<>();
  private long records;
  private long faulty;

  /** For rows that hold {@code columns}, and must have a value for each of {@code needed}. */
  FaultTally(List<ColumnSpec> columns, List<String> needed, int kept) {
    this.needed = needed;
    this.places = needed.stream().mapToInt(ColumnForms.names(columns)::indexOf).toArray();
    this.columns = columns;
    this.kept = kept;
  }

  void unreadable(BadRecord bad) {
    records++;
    add(bad.reason());
  }

  void readable(Object[] row) {
    records++;
    for (int i = 0; i < places.length; i++) {
      if (places[i] < 0 || row[places[i]] == null) {
        add(needed.get(i), "a value");
        return;
      }
    }
    for (int i = 0; i < columns.size(); i++) {
      String expected = expected(columns.get(i).type(), row[i]);
      if (expected != null) {
        add(columns.get(i).name(), expected);
        return;
      }
    }
  }

  ImportCheck result() {
    return new ImportCheck(records, faulty, List.copyOf(first));
  }

  private static @Nullable String expected(ColumnType type, @Nullable Object value) {
    SqlType.EnumType labels = type.sqlType().enumType();
    if (!(value instanceof String text)) {
      return null;
    } else if (labels != null && !labels.labels().contains(text)) {
      return "one of " + String.join(", ", labels.labels());
    }
    return type.length() > 0 && text.stripTrailing().codePoints().count() > type.length()
        ? "at most " + type.length() + " characters"
        : null;
  }

  private void add(String field, String expected) {
    add(
        new InvalidInputException(
            "Record %d, field %s: expected %s.".formatted(records, field, expected)));
  }

  private void add(SluiceException fault) {
    if (faulty++ < kept) {
      first.add(fault);
    }
  }
}
