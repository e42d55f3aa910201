package dev.sluice.documents.internal.csv;

import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.Backlog;
import dev.sluice.documents.internal.values.Expected;
import org.jspecify.annotations.Nullable;

/**
 * Whether the rows of one document leave out their trailing empty cells, or a short row is damaged.
 * A program that leaves them out never ends a row in an empty cell, so such a row settles it.
 */
final class ShortRows implements Backlog.RowDoubt {
  private final int width;
  private final boolean startsWithText;
  private final boolean given;
  private @Nullable Boolean allowed;

  /** The cells of the latest short rows, were they one row with line ends in its text. */
  private int joined;

  private boolean anyAlone;

  /**
   * Where the first column takes any text, the rest of a broken row, or a note below the table,
   * would pass for a row.
   */
  ShortRows(int width, boolean startsWithText, TextOptions options) {
    this.width = width;
    this.startsWithText = startsWithText;
    this.given = options.shortRows;
    if (given || options.verbatim || options.namesForCells != null) {
      allowed = given;
    }
  }

  /** Takes the evidence of any row. */
  void see(CsvCutter row) {
    if (allowed != null) {
      return;
    }
    int cells = row.cells();
    if (row.from(cells - 1) == row.to(cells - 1)) {
      allowed = false;
    } else if (cells >= width || joined + cells - 1 > width) {
      anyAlone |= joined > 0;
      joined = cells >= width ? 0 : cells;
    } else {
      joined = (joined == 0 ? cells : joined + cells - 1) % width;
    }
  }

  /** Throws {@link Expected} for a short row that no evidence can save. */
  void check(CsvCutter row) {
    if (!row.hasLineEnd()) {
      throw new Expected(
          "%d cells as in the header, not %d. The last row has no line end, so the document may be cut short"
              .formatted(width, row.cells()));
    } else if (Boolean.FALSE.equals(allowed) || (row.cells() == 1 && startsWithText && !given)) {
      throw refusal("not " + row.cells());
    }
  }

  @Override
  public boolean isSettled() {
    return allowed != null;
  }

  @Override
  public void resolve() {
    if (allowed == null) {
      allowed = !startsWithText || anyAlone || joined > 0;
    }
    if (!allowed) {
      throw refusal("not fewer");
    }
  }

  private Expected refusal(String found) {
    return new Expected(
        "%d cells as in the header, %s. Set allowShortRows if rows leave out their last empty cells"
            .formatted(width, found));
  }
}
