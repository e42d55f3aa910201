package dev.sluice.documents;

import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.csv.CsvParser;
import dev.sluice.documents.internal.csv.CsvSurvey;
import dev.sluice.documents.internal.csv.CsvWriter;
import dev.sluice.documents.internal.records.FieldSurvey;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.records.PushParser;
import dev.sluice.mapping.Mappings;
import dev.sluice.seal.Seal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Objects as the rows of a CSV document with a header, or {@link #withoutHeader()}. Reading detects
 * the encoding, the delimiter and the spelling of numbers and dates; where those are in doubt, the
 * error names the option that settles it. An empty cell is null, and {@code ""} is empty text.
 *
 * @param <T> the mapped class
 */
public final class Csv<T> implements RecordFormat<T> {
  private final Fields<T> fields;
  private final TextOptions options;

  private Csv(Fields<T> fields, TextOptions options) {
    this.fields = fields;
    this.options = options;
  }

  /** The format of a class, as convention and annotations map it. */
  public static <T> Csv<T> of(Class<T> type) {
    return of(type, Mappings.standard());
  }

  /** The format of a class, with mappings and converters such as {@code db.mappings()}. */
  public static <T> Csv<T> of(Class<T> type, Mappings mappings) {
    return new Csv<>(new Fields<>(mappings.model(type), Map.of()), new TextOptions());
  }

  /** Gives a property's column another name in the header. */
  public Csv<T> column(String property, String name) {
    return new Csv<>(fields.rename(property, name), options);
  }

  /** Reads an absent column as null even beside unknown ones, which could be it misspelt. */
  public Csv<T> allowMissingColumns() {
    return with(copy -> copy.missingColumns = true);
  }

  /**
   * The document has no header, both ways. Its cells are the properties in order, and {@link
   * #fieldsIn} calls them {@code column_1}, {@code column_2} and so on.
   */
  public Csv<T> withoutHeader() {
    return with(copy -> copy.namesForCells = List.of());
  }

  /**
   * The document has no header, both ways, and these names stand for one. The cell of an empty name
   * is passed over, and written empty.
   */
  public Csv<T> withoutHeader(String... names) {
    List<String> given = List.of(names);
    return with(copy -> copy.namesForCells = given);
  }

  /**
   * Reads the missing last cells of a row as empty, even where the document suggests that the row
   * is damaged. A short last row with no line end is still refused.
   */
  public Csv<T> allowShortRows() {
    return with(copy -> copy.shortRows = true);
  }

  /**
   * Refuses a row that has a value beyond the header's last name, unless a property is called for
   * that place, as {@code column_3} is. Otherwise a header that ends in a delimiter hides the
   * value.
   */
  public Csv<T> refuseUnnamedCells() {
    return with(copy -> copy.namedCellsOnly = true);
  }

  /** Reads a number that has a currency sign before or after it. A column has one such sign. */
  public Csv<T> currencySigns() {
    return with(copy -> copy.currencySigns = true);
  }

  /**
   * The form of PostgreSQL's {@code COPY ... (FORMAT csv, HEADER)}, both ways. It is {@link
   * #verbatim}, with that server's spelling of arrays, bytes, times and money.
   */
  public Csv<T> forCopy() {
    return verbatim().currencySigns().with(copy -> copy.copy = true);
  }

  /** The delimiter, both ways: a tab, or an ASCII character other than a quote or a space. */
  public Csv<T> delimiter(char delimiter) {
    if (delimiter != '\t' && (delimiter <= ' ' || delimiter > '~' || delimiter == '"')) {
      throw new IllegalArgumentException(
          "A delimiter must be a tab, or an ASCII character other than a quote or a space.");
    }
    return with(copy -> copy.delimiter = delimiter);
  }

  /** The decimal mark, both ways: a point or a comma. The other then separates thousands. */
  public Csv<T> decimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException("A decimal mark must be a point or a comma.");
    }
    return with(copy -> copy.decimalComma = mark == ',');
  }

  /**
   * For machines: no guard against formulas is added or removed, text is never trimmed, and a row
   * of empty cells is a record.
   */
  public Csv<T> verbatim() {
    return with(copy -> copy.verbatim = true);
  }

  /** How to read dates that end in their year. */
  public Csv<T> dateOrder(DateOrder order) {
    return with(copy -> copy.dayFirst = order == DateOrder.DAY_FIRST);
  }

  /** Reads a year of two digits as one of the hundred that start with this one. */
  public Csv<T> twoDigitYearsFrom(int year) {
    return with(copy -> copy.firstYear = year);
  }

  /** The zone in which to read an instant that has no offset. */
  public Csv<T> zone(ZoneId zone) {
    return with(copy -> copy.zone = zone);
  }

  @Override
  public Csv<T> maxRecordSize(int bytes) {
    return with(copy -> copy.limits = copy.limits.withRecordSize(bytes));
  }

  @Override
  public Csv<T> charset(Charset charset) {
    return with(copy -> copy.charset = charset);
  }

  @Override
  public Csv<T> onBadRecord(Consumer<BadRecord> handler) {
    return with(copy -> copy.handler = handler);
  }

  @Override
  public Flux<T> read(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(
        PushParser.run(
            () -> new CsvParser(fields, options),
            Seal.source(bytes),
            fields.model.type(),
            options.handler));
  }

  @Override
  public Mono<List<String>> propertiesIn(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(survey(bytes, false).map(FieldSurvey::properties));
  }

  @Override
  public Mono<List<String>> fieldsIn(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(survey(bytes, true).map(FieldSurvey::fields));
  }

  @Override
  public Mono<List<String>> unknownFieldsIn(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(survey(bytes, true).map(FieldSurvey::unknownFields));
  }

  /** How many rows above the header a read passes over, not counting empty ones. */
  public Mono<Integer> titleRowsIn(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(survey(bytes, false).map(FieldSurvey::titleRows));
  }

  @Override
  public Flux<ByteBuffer> write(Publisher<? extends T> objects) {
    return Seal.result(
        Flux.defer(() -> new CsvWriter(fields, options).write(Seal.source(objects))));
  }

  /**
   * Unless a delimiter is set, a file named {@code .tsv} or {@code .tsv.gz} is written with tabs.
   */
  @Override
  public Mono<Void> write(Publisher<? extends T> objects, Path file) {
    return options.delimiter == null && file.toString().matches("(?is).*\\.tsv(\\.gz)?")
        ? delimiter('\t').write(objects, file)
        : RecordFormat.super.write(objects, file);
  }

  private Mono<FieldSurvey> survey(Publisher<? extends ByteBuffer> bytes, boolean guessing) {
    return PushParser.run(
            () -> new CsvSurvey(fields, options, guessing),
            Seal.source(bytes),
            FieldSurvey.class,
            null)
        .next();
  }

  private Csv<T> with(Consumer<TextOptions> change) {
    return new Csv<>(fields, options.with(change));
  }
}
