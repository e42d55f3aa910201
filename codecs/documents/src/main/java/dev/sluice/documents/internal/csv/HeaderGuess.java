package dev.sluice.documents.internal.csv;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.Fields;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a header by the shape of the first rows, where the mapping knows too few of its names. */
final class HeaderGuess {
  private static final int ROWS = 50;
  private static final Pattern NUMBER = Pattern.compile("[-+.,\\d\\h]*");

  /** A number, an amount, a date or a time, which is seldom a name. */
  private static final Pattern VALUE = Pattern.compile("[-+(\\p{Sc}]*+\\d[-+.,:/%)TZ\\d\\h]*+");

  /**
   * The rows under one delimiter: the header, those above it, and how many rows have the same
   * number of cells.
   */
  private record Reading(Header header, List<Header> above, long evenRows) {}

  private HeaderGuess() {}

  /** The header among the first bytes of a document, or null if no whole row has a name. */
  static @Nullable Header find(
      byte[] start,
      boolean whole,
      List<Integer> delimiters,
      Fields<?> fields,
      TextOptions options) {
    Comparator<Reading> evenness =
        Comparator.comparingLong(Reading::evenRows).thenComparingInt(it -> it.header.width());
    Reading best = null;
    for (int delimiter : delimiters) {
      CsvCutter rows = new CsvCutter(options);
      rows.feed(ByteBuffer.wrap(start), whole);
      Reading reading = read(rows, delimiter, fields);
      if (reading != null && (best == null || evenness.compare(reading, best) > 0)) {
        best = reading;
      }
    }
    if (best == null) {
      return null;
    }
    boolean numbers = best.header.names().stream().allMatch(NUMBER.asMatchPredicate());
    if (delimiters.size() > 1 && mayBeOneColumn(best)) {
      if (numbers && Boolean.TRUE.equals(options.decimalComma)) {
        return best.above.get(0);
      }
      throw new DocumentException(
          best.header.line(),
          0,
          null,
          "a clear header, but this row could be one below a title, or a value with a comma. Set delimiter to a comma for the first, or to a semicolon for the second");
    } else if (numbers) {
      throw new DocumentException(
          best.header.line(),
          0,
          null,
          "a header, but the row holds only numbers. Set withoutHeader if there is none");
    }
    return best.header;
  }

  /** Single cells run straight into a row whose commas could be those of prose or of a number. */
  private static boolean mayBeOneColumn(Reading reading) {
    Header header = reading.header;
    List<Header> above = reading.above;
    return header.delimiter() == ','
        && !above.isEmpty()
        && above.stream().allMatch(row -> row.cells() == 1)
        && above.get(0).line() + above.size() == header.line()
        && (header.padded() || startsWithValue(header));
  }

  private static @Nullable Reading read(CsvCutter rows, int delimiter, Fields<?> fields) {
    List<Header> candidates = new ArrayList<>();
    rows.rewind(delimiter);
    while (candidates.size() < ROWS && rows.next()) {
      Header row = Header.of(rows, delimiter, fields, false);
      if (row.width() > 0 && !HeaderSearch.DECLARATION.matcher(rows.raw()).matches()) {
        candidates.add(row);
      }
    }
    if (candidates.isEmpty()) {
      return null;
    }
    Map.Entry<Integer, Long> size = commonest(candidates.stream().map(Header::cells).toList());
    int width = commonest(candidates.stream().map(Header::width).toList()).getKey();
    int header = headerAmong(candidates, width);
    return new Reading(
        candidates.get(header),
        candidates.subList(0, header),
        size.getKey() > 1 ? size.getValue() : 0);
  }

  /**
   * A title fills at most half of the columns, as a rule. But a row with a value in it gives way to
   * a row of names: to the one just above it, or if it is not full, to the first that is.
   */
  private static int headerAmong(List<Header> rows, int width) {
    int first = firstWider(rows, width / 2);
    Header row = rows.get(first);
    if (!hasValue(row)) {
      return first;
    }
    int full = firstWider(rows, width - 1);
    if (!hasValue(rows.get(full)) && !startsWithValue(row)) {
      return full;
    }
    Header above = rows.get(Math.max(0, first - 1));
    boolean namesIt =
        above.line() + 1 == row.line()
            && above.cells() == row.cells()
            && !hasValue(above)
            && (above.width() > 1 || startsWithValue(row));
    return namesIt ? first - 1 : first;
  }

  private static int firstWider(List<Header> rows, int width) {
    return IntStream.range(0, rows.size())
        .filter(i -> rows.get(i).width() > width)
        .findFirst()
        .orElseThrow();
  }

  private static boolean hasValue(Header row) {
    return row.names().stream().anyMatch(VALUE.asMatchPredicate());
  }

  private static boolean startsWithValue(Header row) {
    return VALUE.matcher(row.names().get(0)).matches();
  }

  private static Map.Entry<Integer, Long> commonest(List<Integer> numbers) {
    return numbers.stream().collect(groupingBy(number -> number, counting())).entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .orElseThrow();
  }
}
