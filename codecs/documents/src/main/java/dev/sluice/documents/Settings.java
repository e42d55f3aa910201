package dev.sluice.documents;

import dev.sluice.documents.internal.Limits;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The options of a format. Only {@link #with} changes one, and only a copy. */
final class Settings {
  Limits limits = Limits.DEFAULT;
  @Nullable Charset charset;
  @Nullable Consumer<BadRecord> handler;
  @Nullable Character delimiter;
  @Nullable Boolean decimalComma;
  @Nullable Boolean dayFirst;
  @Nullable Integer firstYear;
  @Nullable ZoneId zone;
  boolean verbatim;
  boolean missingColumns;

  Settings with(Consumer<Settings> change) {
    Settings copy = new Settings();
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
    change.accept(copy);
    return copy;
  }
}
