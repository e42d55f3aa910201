package dev.sluice.documents.internal;

import dev.sluice.documents.BadRecord;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The options of CSV or JSON. Only {@link #with} changes one, and only a copy. */
public final class TextOptions {
  public Limits limits = Limits.DEFAULT;
  public @Nullable Charset charset;
  public @Nullable Consumer<BadRecord> handler;
  public @Nullable Character delimiter;
  public @Nullable Boolean decimalComma;
  public @Nullable Boolean dayFirst;
  public @Nullable Integer firstYear;
  public @Nullable ZoneId zone;
  public boolean verbatim;
  public boolean missingColumns;
  public boolean shortRows;
  public boolean namedCellsOnly;
  public boolean currencySigns;
  public boolean copy;
  public boolean array;

  /** Null if there is a header, and empty if the cells are the properties in order. */
  public @Nullable List<String> namesForCells;

  public TextOptions with(Consumer<TextOptions> change) {
    TextOptions copy = new TextOptions();
    copy.limits = limits;
    copy.charset = charset;
    copy.handler = handler;
    copy.delimiter = delimiter;
    copy.decimalComma = decimalComma;
    copy.dayFirst = dayFirst;
    copy.firstYear = firstYear;
    copy.zone = zone;
    copy.verbatim = verbatim;
    copy.missingColumns = missingColumns;
    copy.shortRows = shortRows;
    copy.namedCellsOnly = namedCellsOnly;
    copy.currencySigns = currencySigns;
    copy.copy = this.copy;
    copy.array = array;
    copy.namesForCells = namesForCells;
    change.accept(copy);
    return copy;
  }
}
