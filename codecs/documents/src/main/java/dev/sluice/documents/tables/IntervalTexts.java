package dev.sluice.documents.tables;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.documents.internal.values.Spellings;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Respells those durations of a document that the database would not take as an interval's text.
 */
final class IntervalTexts {
  private static final Pattern ISO = Pattern.compile("(?i)[-+]?P[-+\\dT].*");

  private IntervalTexts() {}

  /** Changes, in place, rows that hold these columns. */
  static Consumer<@Nullable Object[]> respelling(List<ColumnInfo> columns) {
    int[] places =
        IntStream.range(0, columns.size())
            .filter(i -> ColumnForms.mayHoldMonths(columns.get(i)))
            .toArray();
    return row -> {
      for (int place : places) {
        if (row[place] instanceof String text) {
          row[place] = respell(text.strip());
        }
      }
    };
  }

  /** XML Schema puts one sign before the whole, where the database wants one for each part. */
  private static @Nullable String respell(String text) {
    if (!ISO.matcher(text).matches()) {
      return Spellings.NULL.contains(text) ? null : text;
    }
    String parts = text.toUpperCase(Locale.ROOT).replace(',', '.').replace("+", "");
    return parts.startsWith("-")
        ? parts.substring(1).replaceAll("(?<=[A-Z])(?=[-\\d])", "-").replace("--", "")
        : parts;
  }
}
