package dev.sluice.documents.internal.csv;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.text.Decoding;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the header among the first rows, and the delimiter under which it names most fields. */
final class HeaderSearch implements HeaderFinder {
  private static final int MAX_ROWS = 100;
  private static final int LIKELY_ROWS = 5;
  static final Pattern DECLARATION =
      Pattern.compile("(?i)\"?sep=([\\t\\x20-\\x7E&&[^\"]])\"?[,;\\t ]*");

  private final CsvCutter rows;
  private final Fields<?> fields;
  private final int enough;
  private final boolean allCells;
  private List<Integer> delimiters;
  private final List<Header> readings = new ArrayList<>();
  private int seen;
  private boolean garbled;

  /** It takes the first row that has {@code enough} of the names. */
  HeaderSearch(CsvCutter rows, Fields<?> fields, TextOptions options, int enough) {
    this.rows = rows;
    this.fields = fields;
    this.enough = enough;
    this.allCells = options.namedCellsOnly;
    delimiters = HeaderFinder.delimiters(options);
    rows.rewind(delimiters.get(0));
  }

  /** The delimiters to try: the one given or declared, or else the usual ones. */
  List<Integer> delimiters() {
    return delimiters;
  }

  /** How many rows with some text it has passed over. */
  int passed() {
    return seen;
  }

  @Override
  public @Nullable Header find(boolean last) {
    while (rows.next()) {
      readings.add(Header.of(rows, delimiters.get(readings.size()), fields, allCells));
      if (readings.size() < delimiters.size()) {
        rows.rewind(delimiters.get(readings.size()));
        continue;
      }
      Header best =
          readings.stream()
              .reduce(
                  (a, b) ->
                      b.matches() > a.matches()
                              || (b.matches() == a.matches()
                                  && a.matches() > 0
                                  && b.width() > a.width())
                          ? b
                          : a)
              .orElseThrow();
      readings.clear();
      if (best.matches() >= enough) {
        return accept(best);
      }
      garbled |= seen < LIKELY_ROWS && best.letters() != Decoding.Letters.CLEAR;
      pass();
    }
    if (last && seen > 0) {
      throw notFound();
    }
    return null;
  }

  /** Where there is one column, nothing delimits, and a comma is part of the value. */
  private Header accept(Header header) {
    rows.rewind(header.delimiter());
    rows.next();
    int delimiter =
        rows.cells() == 1 && delimiters.size() > 1 ? CsvCutter.NONE : header.delimiter();
    rows.delimiter(delimiter);
    return Header.of(rows, delimiter, fields, allCells);
  }

  private void pass() {
    Matcher declaration = DECLARATION.matcher(rows.raw());
    if (declaration.matches()) {
      delimiters = List.of((int) declaration.group(1).charAt(0));
    } else if (!rows.isBlankFrom(0) && ++seen == MAX_ROWS) {
      throw notFound();
    }
    rows.delimiter(delimiters.get(0));
  }

  private DocumentException notFound() {
    String names = String.join(", ", fields.names());
    return new DocumentException(
        1,
        0,
        null,
        "a header that has at least %d of the names %s. Set column, delimiter or allowMissingColumns to read another, or withoutHeader if there is none%s"
            .formatted(enough, names, garbled ? ". " + Header.GARBLED : ""));
  }
}
