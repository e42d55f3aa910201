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
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the rows below a header. */
public final class CsvRows {
  /** A row of nothing but nulls, which would otherwise pass for an empty one. */
  static final String ALL_NULL = "\\N";

  private static final Pattern BLANK = Pattern.compile("\\s*+(\"\\s*+\")?");
  private static final String UNNAMED =
      "an empty cell, as the column has no name. Name it in the header, or quote a value that holds the delimiter";

  private final CsvCutter record;
  private final Fields<?> fields;
  private final CellReader cells;
  private final boolean verbatim;
  private final int width;
  private final int named;
  private final int reach;
  private final boolean namedCellsOnly;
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
    this.reach = header.reach();
    this.namedCellsOnly = options.namedCellsOnly;
    this.backlog = new Backlog(record, fields, columns);
    int first = header.columns().indexOf(1);
    this.shortRows = new ShortRows(named, first < 0 || types[first].kind() == Kind.TEXT, options);
  }

  /** The names of the places from {@code known} on, up to a value refused for having none. */
  public static List<String> placesLacking(DocumentException fault, int known) {
    int place = fault.expected().equals(UNNAMED) ? (int) fault.column() : 0;
    return IntStream.range(known, place).mapToObj(Header::unnamed).toList();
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
    } else if (record.cells() > width && !record.isBlankFrom(reach)) {
      throw new DocumentException(
          record.line(),
          0,
          null,
          "%d cells as in the header, not %d".formatted(width, record.cells()));
    } else if (record.cells() < named) {
      acceptShortRow();
    } else if (namedCellsOnly) {
      refuseUnnamedCells();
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

  private void refuseUnnamedCells() {
    for (int cell = record.cells() - 1; cell >= named; cell--) {
      int place = cell + 1;
      if (!record.isBlankFrom(cell)
          && !BLANK.matcher(record.shown(cell)).matches()
          && IntStream.of(columns).noneMatch(column -> column == place)) {
        throw new DocumentException(record.line(), place, null, UNNAMED);
      }
    }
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
