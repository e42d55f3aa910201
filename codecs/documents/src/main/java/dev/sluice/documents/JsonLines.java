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
 * Objects as JSON, one to a line, with the names of their columns. Reading also takes the names of
 * the properties, in any case, and passes over other members and blank lines.
 *
 * @param <T> the mapped class
 */
public final class JsonLines<T> implements RecordFormat<T> {
  private final Fields<T> fields;
  private final Settings settings;

  private JsonLines(Fields<T> fields, Settings settings) {
    this.fields = fields;
    this.settings = settings;
  }

  /** The format of a class, as convention and annotations map it. */
  public static <T> JsonLines<T> of(Class<T> type) {
    return of(type, Mappings.standard());
  }

  /** The format of a class, with mappings and converters such as {@code db.mappings()}. */
  public static <T> JsonLines<T> of(Class<T> type, Mappings mappings) {
    return new JsonLines<>(new Fields<>(mappings.model(type), Map.of()), new Settings());
  }

  /** Gives a property's member another name. */
  public JsonLines<T> column(String property, String name) {
    return new JsonLines<>(fields.rename(property, name), settings);
  }

  /** The most levels of nesting in a line that is read; 200 unless set. */
  public JsonLines<T> maxDepth(int levels) {
    return with(copy -> copy.limits = copy.limits.withDepth(levels));
  }

  /** How to read dates that end in their year. */
  public JsonLines<T> dateOrder(DateOrder order) {
    return with(copy -> copy.dayFirst = order == DateOrder.DAY_FIRST);
  }

  /** Reads a year of two digits as one of the hundred that start with this one. */
  public JsonLines<T> twoDigitYearsFrom(int year) {
    return with(copy -> copy.firstYear = year);
  }

  /** The zone in which to read an instant that has no offset. */
  public JsonLines<T> zone(ZoneId zone) {
    return with(copy -> copy.zone = zone);
  }

  @Override
  public JsonLines<T> maxRecordSize(int bytes) {
    return with(copy -> copy.limits = copy.limits.withRecordSize(bytes));
  }

  @Override
  public JsonLines<T> charset(Charset charset) {
    return with(copy -> copy.charset = charset);
  }

  @Override
  public JsonLines<T> onBadRecord(Consumer<BadRecord> handler) {
    return with(copy -> copy.handler = handler);
  }

  @Override
  public Flux<T> read(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(
        Parser.run(
            () -> new JsonLinesParser(fields, settings),
            Seal.source(bytes),
            fields.model.type(),
            settings.handler));
  }

  @Override
  public Mono<List<String>> propertiesIn(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(survey(bytes).map(FieldSurvey::properties));
  }

  @Override
  public Mono<List<String>> fieldsIn(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(survey(bytes).map(FieldSurvey::fields));
  }

  @Override
  public Mono<List<String>> unknownFieldsIn(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(survey(bytes).map(FieldSurvey::unknownFields));
  }

  @Override
  public Flux<ByteBuffer> write(Publisher<? extends T> objects) {
    return Seal.result(
        Seal.<T>source(objects).concatMap(object -> JsonWriter.line(fields, object), 16));
  }

  private Mono<FieldSurvey> survey(Publisher<? extends ByteBuffer> bytes) {
    return Parser.run(
            () -> new JsonSurvey(fields, settings), Seal.source(bytes), FieldSurvey.class, null)
        .next();
  }

  private JsonLines<T> with(Consumer<Settings> change) {
    return new JsonLines<>(fields, settings.with(change));
  }
}
