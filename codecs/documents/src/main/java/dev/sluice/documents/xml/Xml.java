package dev.sluice.documents.xml;

import dev.sluice.documents.BadRecord;
import dev.sluice.documents.DocumentException;
import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.internal.records.FieldSurvey;
import dev.sluice.documents.xml.internal.Choice;
import dev.sluice.documents.xml.internal.ClassBinder;
import dev.sluice.documents.xml.internal.DocumentWriter;
import dev.sluice.documents.xml.internal.Dom;
import dev.sluice.documents.xml.internal.RecordPath;
import dev.sluice.documents.xml.internal.RecordReader;
import dev.sluice.documents.xml.internal.XmlNames;
import dev.sluice.documents.xml.internal.XmlOptions;
import dev.sluice.documents.xml.internal.Xsd;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.Getter;
import dev.sluice.mapping.Mappings;
import dev.sluice.query.Field;
import dev.sluice.seal.Seal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.reactivestreams.Publisher;
import org.w3c.dom.Document;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads and writes objects of one class as XML. Immutable and safe to share: each option returns a
 * copy. DTDs and entities are never fetched or expanded.
 *
 * @param <T> the class of the records
 */
public final class Xml<T> implements RecordFormat<T> {
  private final Class<T> type;
  private final List<Choice> records;
  private final XmlOptions options;

  private Xml(Class<T> type, List<Choice> records, XmlOptions options) {
    this.type = type;
    this.records = records;
    this.options = options;
  }

  /** Binds a class by convention and annotations, or throws a {@link MappingException}. */
  public static <T> Xml<T> of(Class<T> type) {
    return of(type, Mappings.standard());
  }

  /** As {@link #of(Class)}, with mappings and converters such as those of a database. */
  public static <T> Xml<T> of(Class<T> type, Mappings mappings) {
    return new Xml<>(type, new ClassBinder(mappings).choices(type), new XmlOptions())
        .with(copy -> copy.table = tableOf(type, mappings));
  }

  /**
   * Keeps a DOM document in a text column. A document that could not be read back as it is, such as
   * one with a DOCTYPE, is refused before it is written.
   */
  public static Converter<Document, String> domConverter() {
    Dom dom = new Dom();
    return Converter.of(Document.class, String.class, dom::format, dom::parse);
  }

  /**
   * The records of a document, parsed as they are requested. A fault ends the stream with a {@link
   * DocumentException}, after the records that came before it. Cancelling cancels the source.
   */
  @Override
  public Flux<T> read(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(
        Flux.defer(() -> new RecordReader(records, options).read(Seal.source(bytes))).cast(type));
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

  /**
   * This format, with the {@code *} that ends its path replaced by the elements that are named for
   * the class or table, if the document has any there. Reading alone sees only the first element,
   * so it refuses a document in which others come before them. This reads up to the first of them.
   */
  public Mono<Xml<T>> narrowedTo(Publisher<? extends ByteBuffer> bytes) {
    return Seal.result(
        Mono.defer(() -> RecordReader.narrowPath(records, options, Seal.source(bytes)))
            .map(path -> with(copy -> copy.path = path))
            .defaultIfEmpty(this));
  }

  /**
   * A document with one record for each object, written as it is requested. With no objects it is
   * an empty root element. After an error or cancellation the document is left unfinished.
   */
  @Override
  public Flux<ByteBuffer> write(Publisher<? extends T> objects) {
    return Seal.result(
        Flux.defer(() -> new DocumentWriter(records, options).write(Seal.source(objects))));
  }

  /** The only record in a text, or a {@link DocumentException}. */
  public T parse(String text) {
    return type.cast(new RecordReader(records, options).readOnly(text));
  }

  /** One object as a root element, with no declaration. It may hold no {@code Binary}. */
  public String format(T object) {
    return new DocumentWriter(records, options).format(object);
  }

  /** Keeps an object in a text column, by {@link #format} and {@link #parse}. */
  public Converter<T, String> converter() {
    return Converter.of(type, String.class, this::format, this::parse);
  }

  /** An XML Schema for what {@link #write} and {@link #format} give with these options. */
  public String xsd() {
    return new Xsd(records, options).text();
  }

  /**
   * Reads the elements at a path such as {@code /Schema/Cube}, in which {@code *} is any name and
   * {@code //} any number of levels. Without one, the records are the root or those of its children
   * that are named for the class.
   *
   * <p>A path that ends in {@code *} never mixes elements of different names. If the first element
   * there is named for the class or its table, those of other names are passed over. Otherwise a
   * second name is a {@link DocumentException}; see {@link #narrowedTo}.
   */
  public Xml<T> at(String path) {
    return with(copy -> copy.path = new RecordPath(path));
  }

  /** Refuses the unknown elements, attributes and text in a record that are otherwise skipped. */
  public Xml<T> strict() {
    return with(copy -> copy.strict = true);
  }

  /**
   * Gives each invalid record with its first fault to a handler, which must not block, and reads
   * on. XML that is malformed or over a limit still ends the stream.
   */
  @Override
  public Xml<T> onBadRecord(Consumer<BadRecord> handler) {
    return with(copy -> copy.badRecords = handler);
  }

  /** The most bytes, as UTF-8, in a record that is read; 8 MiB by default. */
  @Override
  public Xml<T> maxRecordSize(int bytes) {
    return with(copy -> copy.limits = copy.limits.withRecordSize(bytes));
  }

  /** The most levels of elements that are read or written; 200 by default. */
  public Xml<T> maxDepth(int levels) {
    return with(copy -> copy.limits = copy.limits.withDepth(levels));
  }

  /** The encoding of output, and of input that does not state its own; UTF-8 by default. */
  @Override
  public Xml<T> charset(Charset charset) {
    return with(copy -> copy.charset = charset);
  }

  /** Names the element around the records; {@code records} by default. */
  public Xml<T> root(String name) {
    return with(copy -> copy.root = XmlNames.valid(name, "The root"));
  }

  /** Writes each element on a line of its own. */
  public Xml<T> indented() {
    return with(copy -> copy.indented = true);
  }

  /**
   * Writes a property that is null in every record as {@code xsi:nil} in the last one, so that the
   * document names it. Each record is then written only once the next has arrived.
   */
  public Xml<T> namingEveryProperty() {
    return with(copy -> copy.namesAll = true);
  }

  /** How loaded relations are written; nested by default. */
  public Xml<T> relations(RelationStyle style) {
    return with(copy -> copy.style = style);
  }

  /** Writes no object of this class, at any depth, that passes the test. */
  public <C> Xml<T> omit(Class<C> owner, Predicate<? super C> test) {
    Predicate<Object> omitted = object -> owner.isInstance(object) && test.test(owner.cast(object));
    return with(copy -> copy.omitted = copy.omitted.or(omitted));
  }

  /** Leaves a property, given as a method reference, out of what is written. */
  public <C> Xml<T> omit(Getter<C, ?> property) {
    return with(copy -> copy.omittedProperties.add(Field.field(property)));
  }

  /** Writes each list of objects of this class in this order. Records keep the order of arrival. */
  public <C> Xml<T> order(Class<C> children, Comparator<? super C> order) {
    return with(copy -> copy.orders.put(children, Comparator.comparing(children::cast, order)));
  }

  private Mono<FieldSurvey> survey(Publisher<? extends ByteBuffer> bytes, boolean allFields) {
    return Mono.defer(() -> RecordReader.survey(records, options, Seal.source(bytes), allFields));
  }

  private static String tableOf(Class<?> type, Mappings mappings) {
    try {
      return mappings.model(type).table().name();
    } catch (MappingException notATable) {
      return "";
    }
  }

  private Xml<T> with(Consumer<XmlOptions> change) {
    XmlOptions copy = options.copy();
    change.accept(copy);
    return new Xml<>(type, records, copy);
  }
}
