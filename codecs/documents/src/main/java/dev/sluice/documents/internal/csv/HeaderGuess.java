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
import org.jspecify.annotations.Nullable;

/** Finds a header by the shape of the first rows, where the mapping knows too few of its names. */
final class HeaderGuess {
  private static final int ROWS = 50;
  private static final Pattern NUMBER = Pattern.compile("[-+.,\\d\\h]*");

  /** The rows under one delimiter: the header, and how many rows have the same number of cells. */
  private record Reading(Header header, long evenRows) {}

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
    if (best != null && best.header.names().stream().allMatch(NUMBER.asMatchPredicate())) {
      throw new DocumentException(
          best.header.line(),
          0,
          null,
          "a header, but the row holds only numbers. Set withoutHeader if there is none");
    }
    return best == null ? null : best.header;
  }

  private static @Nullable Reading read(CsvCutter rows, int delimiter, Fields<?> fields) {
    List<Header> candidates = new ArrayList<>();
    rows.rewind(delimiter);
    while (candidates.size() < ROWS && rows.next()) {
      Header row = Header.of(rows, delimiter, fields);
      if (row.width() > 0 && !HeaderSearch.DECLARATION.matcher(rows.raw()).matches()) {
        candidates.add(row);
      }
    }
    if (candidates.isEmpty()) {
      return null;
    }
    Map.Entry<Integer, Long> size = commonest(candidates.stream().map(Header::cells).toList());
    int width = commonest(candidates.stream().map(Header::width).toList()).getKey();
    // A title fills at most half of the columns.
    Header header =
        candidates.stream().filter(row -> 2 * row.width() > width).findFirst().orElseThrow();
    return new Reading(header, size.getKey() > 1 ? size.getValue() : 0);
  }

  private static Map.Entry<Integer, Long> commonest(List<Integer> numbers) {
    return numbers.stream().collect(groupingBy(number -> number, counting())).entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .orElseThrow();
  }
}
