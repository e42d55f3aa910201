package dev.sluice.documents.internal.csv;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Stands in for the header of a document that has none, and finds its delimiter. */
final class FirstRow implements HeaderFinder {
  /** The first row under one delimiter. It is {@code tidy} if each quote starts or ends a cell. */
  private record Reading(int delimiter, int cells, boolean tidy) {}

  private final CsvCutter rows;
  private final Fields<?> fields;
  private final List<String> names;
  private final boolean blankIsRecord;
  private final List<Integer> delimiters;
  private final List<Reading> readings = new ArrayList<>();
  private int cells;

  FirstRow(CsvCutter rows, Fields<?> fields, TextOptions options) {
    this.rows = rows;
    this.fields = fields;
    List<String> given = options.namesForCells;
    this.names = given == null || given.isEmpty() ? fields.names() : given;
    this.blankIsRecord = options.verbatim && names.size() == 1;
    this.delimiters =
        options.copy && options.delimiter == null
            ? List.of((int) ',')
            : HeaderFinder.delimiters(options);
    rows.rewind(delimiters.get(0));
  }

  @Override
  public @Nullable Header find(boolean last) {
    while (rows.next()) {
      if (readings.isEmpty() && !blankIsRecord && rows.raw().replace(" ", "").isEmpty()) {
        continue;
      }
      readings.add(new Reading(delimiters.get(readings.size()), rows.cells(), isTidy()));
      if (readings.size() < delimiters.size()) {
        rows.rewind(delimiters.get(readings.size()));
      } else {
        Reading chosen = choose();
        cells = chosen.cells;
        rows.rewind(chosen.delimiter);
        return Header.of(rows.line(), chosen.delimiter, names, fields);
      }
    }
    return null;
  }

  /** How many cells the first row has, once it is found. */
  int cells() {
    return cells;
  }

  private Reading choose() {
    List<Reading> left = readings;
    left = preferring(left, Reading::tidy);
    left = left.stream().filter(reading -> reading.cells > 1).toList();
    left = preferring(left, reading -> reading.cells == names.size());
    if (left.size() > 1) {
      throw new DocumentException(
          rows.line(), 0, null, "one kind of delimiter, but the row has several. Set delimiter");
    }
    return left.isEmpty() ? readings.get(0) : left.get(0);
  }

  private static List<Reading> preferring(List<Reading> readings, Predicate<Reading> test) {
    return readings.stream().anyMatch(test) ? readings.stream().filter(test).toList() : readings;
  }

  private boolean isTidy() {
    return rows.fault() == null
        && IntStream.range(0, rows.cells())
            .allMatch(cell -> rows.isQuoted(cell) || !rows.shown(cell).contains("\""));
  }
}
