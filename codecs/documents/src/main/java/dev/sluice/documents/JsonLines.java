package dev.sluice.documents;

import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.json.JsonRecords;
import dev.sluice.documents.internal.json.JsonSurvey;
import dev.sluice.documents.internal.json.JsonWriter;
import dev.sluice.documents.internal.records.FieldSurvey;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.records.PushParser;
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
 * the properties, in any case, and passes over other members and blank lines. A document that is
 * one array of objects is read too, one element at a time.
 *
 * @param <T> the mapped class
 */
public final class JsonLines<T> implements RecordFormat<T> {
  private final Fields<T> fields;
  private final TextOptions options;

  private JsonLines(Fields<T> fields, TextOptions options) {
    this.fields = fields;
    this.options = options;
  }

  /** The format of a class, as convention and annotations map it. */
  public static <T> JsonLines<T> of(Class<T> type) {
    return of(type, Mappings.standard());
  }

  /** The format of a class, with mappings and converters such as {@code db.mappings()}. */
  public static <T> JsonLines<T> of(Class<T> type, Mappings mappings) {
    return new JsonLines<>(new Fields<>(mappings.model(type), Map.of()), new TextOptions());
  }

  /** Gives a property's member another name. */
  public JsonLines<T> column(String property, String name) {
    return new JsonLines<>(fields.rename(property, name), options);
  }

  /** Writes one JSON array, with an object on each line. Reading recognises an array by itself. */
  public JsonLines<T> asArray() {
    return with(copy -> copy.array = true);
  }

  /** The most levels of nesting in a record that is read; 200 unless set. */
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
        PushParser.run(
            () -> new JsonRecords(fields, options),
            Seal.source(bytes),
            fields.model.type(),
            options.handler));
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
    return Seal.result(JsonWriter.write(fields, Seal.source(objects), options.array));
  }

  private Mono<FieldSurvey> survey(Publisher<? extends ByteBuffer> bytes) {
    return PushParser.run(
            () -> new JsonSurvey(fields, options), Seal.source(bytes), FieldSurvey.class, null)
        .next();
  }

  private JsonLines<T> with(Consumer<TextOptions> change) {
    return new JsonLines<>(fields, options.with(change));
  }
}
