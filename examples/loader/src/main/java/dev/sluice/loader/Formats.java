package dev.sluice.loader;

import dev.sluice.documents.Csv;
import dev.sluice.documents.DateOrder;
import dev.sluice.documents.JsonLines;
import dev.sluice.documents.RecordFormat;
import dev.sluice.mapping.Mappings;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose and adjust a file's format. */
final class Formats {
  enum Name {
    CSV,
    JSONL
  }

  @Option(
      names = "--format",
      description = "csv or jsonl; by default from the file's name, or else csv.")
  @Nullable Name name;

  @Option(names = "--delimiter", description = "CSV: the character between cells.")
  @Nullable Character delimiter;

  @Option(names = "--decimal-mark", description = "CSV: a point or a comma.")
  @Nullable Character decimalMark;

  @Option(names = "--verbatim", description = "CSV: no guard against spreadsheet formulas.")
  boolean verbatim;

  @Option(names = "--date-order", description = "Reading: day_first or month_first.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--two-digit-years-from",
      paramLabel = "<year>",
      description = "Reading: the first year that two digits can mean.")
  @Nullable Integer firstYear;

  @Option(names = "--zone", description = "Reading: the zone of times that have no offset.")
  @Nullable ZoneId zone;

  @Option(names = "--charset", description = "Reading: the encoding, if it is not detected.")
  @Nullable Charset charset;

  @Option(
      names = "--max-record-size",
      paramLabel = "<bytes>",
      description = "Reading: the largest record; 8 MiB by default.")
  @Nullable Integer maxRecordSize;

  RecordFormat<Object[]> of(@Nullable Path file, Mappings mappings) {
    boolean json =
        name == null
            ? String.valueOf(file).matches("(?i).*\\.(jsonl|ndjson|json)")
            : name == Name.JSONL;
    RecordFormat<Object[]> format = json ? JsonLines.of(Object[].class, mappings) : csv(mappings);
    format = dateOrder == null ? format : format.dateOrder(dateOrder);
    format = firstYear == null ? format : format.twoDigitYearsFrom(firstYear);
    format = zone == null ? format : format.zone(zone);
    format = charset == null ? format : format.charset(charset);
    return maxRecordSize == null ? format : format.maxRecordSize(maxRecordSize);
  }

  private Csv<Object[]> csv(Mappings mappings) {
    Csv<Object[]> csv = Csv.of(Object[].class, mappings);
    csv = delimiter == null ? csv : csv.delimiter(delimiter);
    csv = decimalMark == null ? csv : csv.decimalMark(decimalMark);
    return verbatim ? csv.verbatim() : csv;
  }
}
