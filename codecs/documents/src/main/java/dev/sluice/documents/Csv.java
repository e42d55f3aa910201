package dev.sluice.documents;

import dev.sluice.documents.internal.FieldSurvey;
import dev.sluice.mapping.Mappings;
import dev.sluice.seal.Seal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Objects as the rows of a CSV document with a header. Reading detects the encoding, the delimiter
 * and the spelling of numbers and dates; where those are in doubt, the error names the option that
 * settles it. An empty cell is null, and {@code ""} is empty text.
 *
 * @param <T> the mapped class
 */
public final class Csv<T> implements RecordFormat<T> {
  private final Fields<T> fields;
  private final Settings settings;

  private Csv(Fields<T> fields, Settings settings) {
    this.fields = fields;
    this.settings = settings;
  }

  /** The format of a class, as convention and annotations map it. */
  public static <T> Csv<T> of(Class<T> type) {
    return of(type, Mappings.standard());
  }

  /** The format of a class, with mappings and converters such as {@code db.mappings()}. */
  public static <T> Csv<T> of(Class<T> type, Mappings mappings) {
    return new Csv<>(new Fields<>(mappings.model(type), Map.of()), new Settings());
  }

  /** Gives a property's column another name in the header. */
  public Csv<T> column(String property, String name) {
    return new Csv<>(fields.rename(property, name), settings);
  }

  /** Reads an absent column as null even beside unknown ones, which could be it misspelt. */
  public Csv<T> allowMissingColumns() {
    return with(copy -> copy.missingColumns = true);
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
        Parser.run(
            () -> new CsvParser(fields, settings),
            Seal.source(bytes),
            fields.model.type(),
            settings.handler));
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

  @Override
  public Flux<ByteBuffer> write(Publisher<? extends T> objects) {
    return Seal.result(new CsvWriter(fields, settings).write(Seal.source(objects)));
  }

  private Mono<FieldSurvey> survey(Publisher<? extends ByteBuffer> bytes, boolean guessing) {
    return Parser.run(
            () -> new CsvSurvey(fields, settings, guessing),
            Seal.source(bytes),
            FieldSurvey.class,
            null)
        .next();
  }

  private Csv<T> with(Consumer<Settings> change) {
    return new Csv<>(fields, settings.with(change));
  }
}
