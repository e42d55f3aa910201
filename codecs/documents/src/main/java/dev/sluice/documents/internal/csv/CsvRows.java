package dev.sluice.documents.internal.csv;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.Backlog;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.values.Expected;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the rows below a header. */
final class CsvRows {
  /** A row of nothing but nulls, which would otherwise pass for an empty one. */
  static final String ALL_NULL = "\\N";

  private final CsvCutter record;
  private final Fields<?> fields;
  private final CellReader cells;
  private final boolean verbatim;
  private final int width;
  private final int named;
  private final int[] columns;
  private final SqlType[] types;
  private final Backlog backlog;
  private final ShortRows shortRows;

  CsvRows(CsvCutter record, Header header, Fields<?> fields, TextOptions options) {
    this.record = record;
    this.fields = fields;
    this.cells = new CellReader(record, header, options);
    this.verbatim = options.verbatim;
    this.width = header.cells();
    this.columns = header.columns().stream().mapToInt(Integer::intValue).toArray();
    this.types = fields.all().stream().map(Property::type).toArray(SqlType[]::new);
    this.named = header.width();
    this.backlog = new Backlog(record, fields, columns);
    int first = header.columns().indexOf(1);
    this.shortRows = new ShortRows(named, first < 0 || types[first].kind() == Kind.TEXT, options);
  }

  void read(boolean last, List<Object> out) {
    while (record.next()) {
      if (!record.isBlankFrom(0) || (verbatim && record.cells() == width)) {
        shortRows.see(record);
        backlog.add(this::values, out);
      }
    }
    backlog.release(last, out);
  }

  private @Nullable Object[] values() {
    String fault = record.fault();
    if (fault != null) {
      throw new DocumentException(record.line(), 0, null, fault);
    } else if (record.cells() > width && !record.isBlankFrom(named)) {
      throw new DocumentException(
          record.line(),
          0,
          null,
          "%d cells as in the header, not %d".formatted(width, record.cells()));
    } else if (record.cells() < named) {
      acceptShortRow();
    }
    boolean allNull = !verbatim && record.isBlankFrom(1) && record.shown(0).equals(ALL_NULL);
    @Nullable Object[] stored = fields.newRow();
    for (int i = 0; i < stored.length; i++) {
      try {
        if (columns[i] > 0) {
          stored[i] =
              allNull || columns[i] > record.cells() ? null : cells.read(columns[i] - 1, types[i]);
        }
      } catch (Expected e) {
        throw e.at(record.line(), columns[i], fields.name(fields.all().get(i)));
      }
    }
    return stored;
  }

  private void acceptShortRow() {
    try {
      shortRows.check(record);
    } catch (Expected e) {
      throw e.at(record.line(), 0, null);
    }
    if (!shortRows.isSettled()) {
      backlog.doubtRow(shortRows);
    }
  }
}
