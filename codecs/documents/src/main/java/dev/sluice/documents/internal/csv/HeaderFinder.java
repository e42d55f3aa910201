package dev.sluice.documents.internal.csv;

import dev.sluice.documents.internal.TextOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the start of a CSV document until its delimiter and its columns are known. */
interface HeaderFinder {
  /** The header, with the cutter before the first row; null until then, or if all is blank. */
  @Nullable Header find(boolean last);

  /** The delimiter that was given, or else the usual ones. */
  static List<Integer> delimiters(TextOptions options) {
    return options.delimiter == null
        ? List.of((int) ',', (int) ';', (int) '\t', (int) '|')
        : List.of((int) options.delimiter);
  }
}
