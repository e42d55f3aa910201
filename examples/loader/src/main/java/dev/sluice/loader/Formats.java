package dev.sluice.loader;

import dev.sluice.documents.Csv;
import dev.sluice.documents.DateOrder;
import dev.sluice.documents.JsonLines;
import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.tables.RowFormat;
import dev.sluice.documents.xml.Xml;
import dev.sluice.mapping.Mappings;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that choose and adjust a file's format. */
final class Formats {
  enum Name {
    CSV,
    JSONL,
    XML
  }

  /** How the help of an option begins that only some formats have. */
  private static final Pattern SCOPE = Pattern.compile("((?:CSV|JSON|XML|, )+): .*");

  @Spec(Spec.Target.MIXEE)
  @Nullable CommandSpec command;

  @Option(
      names = "--format",
      description = "csv, jsonl or xml; by default from the file's name, or else csv.")
  @Nullable Name name;

  @Option(names = "--delimiter", description = "CSV: the character between cells.")
  @Nullable Character delimiter;

  @Option(names = "--decimal-mark", description = "CSV: a point or a comma.")
  @Nullable Character decimalMark;

  @Option(names = "--verbatim", description = "CSV: no guard against spreadsheet formulas.")
  boolean verbatim;

  @Option(
      names = "--no-header",
      description = "CSV: no header; the cells are the columns in order.")
  boolean noHeader;

  @Option(
      names = "--columns",
      paramLabel = "<names>",
      description = "CSV: no header; these names, parted by commas, stand for one.")
  @Nullable String columns;

  @Option(names = "--currency-signs", description = "CSV: numbers may have a currency sign.")
  boolean currencySigns;

  @Option(names = "--allow-short-rows", description = "CSV: any row may lack its last cells.")
  boolean allowShortRows;

  @Option(names = "--for-copy", description = "CSV: the form of PostgreSQL's COPY.")
  boolean forCopy;

  @Option(names = "--json-array", description = "JSON: writes one array instead of lines.")
  boolean jsonArray;

  @Option(names = "--date-order", description = "CSV, JSON: day_first or month_first.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--two-digit-years-from",
      paramLabel = "<year>",
      description = "CSV, JSON: the first year that two digits can mean.")
  @Nullable Integer firstYear;

  @Option(names = "--zone", description = "CSV, JSON: the zone of times that have no offset.")
  @Nullable ZoneId zone;

  @Option(
      names = "--charset",
      description = "The encoding to read, if it is not detected, and that of written XML.")
  @Nullable Charset charset;

  @Option(
      names = "--max-record-size",
      paramLabel = "<bytes>",
      description = "Reading: the largest record; 8 MiB by default.")
  @Nullable Integer maxRecordSize;

  @Option(
      names = "--at",
      paramLabel = "<path>",
      description = "XML: where the records are; by default the root's children, /*/*.")
  String path = "/*/*";

  @Option(
      names = "--max-depth",
      paramLabel = "<levels>",
      description = "JSON, XML: the deepest nesting; 200 by default.")
  @Nullable Integer maxDepth;

  RowFormat of(@Nullable Path file) {
    Name chosen = name != null ? name : nameOf(String.valueOf(file).replaceFirst("(?i)\\.gz$", ""));
    warnOfIgnoredOptions(chosen == Name.JSONL ? "JSON" : chosen.name());
    return mappings -> of(chosen, mappings);
  }

  private void warnOfIgnoredOptions(String format) {
    CommandLine line = Objects.requireNonNull(command).commandLine();
    for (OptionSpec option : line.getParseResult().matchedOptionsSet()) {
      Matcher scope = SCOPE.matcher(String.join(" ", option.description()));
      if (scope.matches() && !scope.group(1).contains(format)) {
        line.getErr()
            .printf("%s does not apply to %s, and is ignored.%n", option.longestName(), format);
      }
    }
  }

  private RecordFormat<Object[]> of(Name chosen, Mappings mappings) {
    RecordFormat<Object[]> format =
        switch (chosen) {
          case CSV -> csv(mappings);
          case JSONL -> jsonLines(mappings);
          case XML ->
              with(
                  Xml.of(Object[].class, mappings).at(path).root("rows").indented(),
                  maxDepth,
                  Xml::maxDepth);
        };
    return with(
        with(format, charset, RecordFormat::charset), maxRecordSize, RecordFormat::maxRecordSize);
  }

  private static Name nameOf(String file) {
    return file.matches("(?i).*\\.(jsonl|ndjson|json)")
        ? Name.JSONL
        : file.matches("(?i).*\\.xml") ? Name.XML : Name.CSV;
  }

  private Csv<Object[]> csv(Mappings mappings) {
    Csv<Object[]> csv = Csv.of(Object[].class, mappings);
    csv = with(csv, delimiter, Csv::delimiter);
    csv = with(csv, decimalMark, Csv::decimalMark);
    csv = with(csv, dateOrder, Csv::dateOrder);
    csv = with(csv, firstYear, Csv::twoDigitYearsFrom);
    csv = with(csv, zone, Csv::zone);
    csv = noHeader ? csv.withoutHeader() : csv;
    csv = columns == null ? csv : csv.withoutHeader(columns.split(",", -1));
    csv = currencySigns ? csv.currencySigns() : csv;
    csv = allowShortRows ? csv.allowShortRows() : csv;
    csv = forCopy ? csv.forCopy() : csv;
    return verbatim ? csv.verbatim() : csv;
  }

  private JsonLines<Object[]> jsonLines(Mappings mappings) {
    JsonLines<Object[]> json = JsonLines.of(Object[].class, mappings);
    json = with(json, dateOrder, JsonLines::dateOrder);
    json = with(json, firstYear, JsonLines::twoDigitYearsFrom);
    json = with(json, maxDepth, JsonLines::maxDepth);
    json = jsonArray ? json.asArray() : json;
    return with(json, zone, JsonLines::zone);
  }

  private static <F, V> F with(F format, @Nullable V given, BiFunction<F, V, F> option) {
    return given == null ? format : option.apply(format, given);
  }
}
