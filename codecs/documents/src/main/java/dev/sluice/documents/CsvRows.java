package dev.sluice.documents;

import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the rows below a header. */
final class CsvRows {
  /** A row of nothing but nulls, which would otherwise pass for an empty one. */
  static final String ALL_NULL = "\\N";

  private final Tokenizer record;
  private final Fields<?> fields;
  private final CellReader cells;
  private final boolean verbatim;
  private final int width;
  private final int named;
  private final int[] columns;
  private final SqlType[] types;
  private final Backlog backlog;

  CsvRows(Tokenizer record, Header header, Fields<?> fields, Settings settings) {
    this.record = record;
    this.fields = fields;
    this.cells = new CellReader(record, header, settings);
    this.verbatim = settings.verbatim;
    this.width = record.cells();
    this.columns = header.columns().stream().mapToInt(Integer::intValue).toArray();
    this.types = fields.all().stream().map(Property::type).toArray(SqlType[]::new);
    this.named = header.width();
    this.backlog = new Backlog(record, fields, columns);
  }

  void read(boolean last, List<Object> out) {
    while (record.next()) {
      if (!record.isBlankFrom(0) || (verbatim && record.cells() == width)) {
        backlog.add(this::values, out);
      }
    }
    backlog.release(last, out);
  }

  private @Nullable Object[] values() {
    String fault = record.fault();
    if (fault != null) {
      throw new DocumentException(record.line(), 0, null, fault);
    } else if (record.cells() < named || (record.cells() > width && !record.isBlankFrom(named))) {
      throw new DocumentException(
          record.line(),
          0,
          null,
          "%d cells as in the header, not %d".formatted(width, record.cells()));
    }
    boolean allNull = !verbatim && record.isBlankFrom(1) && record.shown(0).equals(ALL_NULL);
    @Nullable Object[] stored = fields.newRow();
    for (int i = 0; i < stored.length; i++) {
      try {
        if (columns[i] > 0) {
          stored[i] = allNull ? null : cells.read(columns[i] - 1, types[i]);
        }
      } catch (Expected e) {
        throw e.at(record.line(), columns[i], fields.name(fields.all().get(i)));
      }
    }
    return stored;
  }
}
