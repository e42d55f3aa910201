package dev.sluice.documents.xml.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sluice.documents.xml.RelationStyle;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** One writing of one document: the root, and the records in it. */
public final class DocumentWriter {
  private final List<Choice> records;
  private final XmlOptions options;

  /** The classes that may be written flat, and what has become of their objects, by identity. */
  private final Map<Class<?>, Reference> flat;

  private final Set<Object> written = new HashSet<>();
  private final Deque<Object> referred = new ArrayDeque<>();

  /** Related objects that may yet arrive as records, and with more of their relations loaded. */
  private final Map<Object, Object> awaited = new LinkedHashMap<>();

  public DocumentWriter(List<Choice> records, XmlOptions options) {
    this.records = records;
    this.options = options;
    this.flat = options.style == RelationStyle.FLAT ? Reference.reachable(records) : Map.of();
  }

  public Flux<ByteBuffer> write(Publisher<?> objects) {
    Markup out = new Markup(options.charset, options.indented);
    ObjectWriter writer =
        new ObjectWriter(out, options, flat.isEmpty() ? object -> {} : referred::add);
    out.startDocument(
        new QName(records.get(0).name.getNamespaceURI(), options.root), options.charset);
    Flux<Object> kept = Flux.<Object>from(objects).filter(options.omitted.negate());
    return (options.namesAll ? kept.buffer(2, 1) : kept.map(List::of))
        .concatMap(
            upcoming -> {
              if (options.namesAll && upcoming.size() == 1) {
                writer.nameTheRest();
              }
              writeRecord(writer, upcoming.get(0));
              return out.drain();
            },
            0)
        .concatWith(
            Flux.defer(
                () -> {
                  while (!awaited.isEmpty()) {
                    writeRecord(writer, awaited.values().iterator().next());
                  }
                  return out.end().drain();
                }));
  }

  public String format(Object object) {
    Markup out = new Markup(UTF_8, options.indented);
    Choice choice = Choice.of(records, object, false);
    new ObjectWriter(out, options, related -> {})
        .write(choice.name, (Binding) choice.content, object);
    return out.text();
  }

  private void writeRecord(ObjectWriter writer, Object object) {
    Reference own = flat.get(object.getClass());
    if (own != null) {
      written.add(own.identity(object));
      awaited.remove(own.identity(object));
    }
    Choice choice = Choice.of(records, object, false);
    writer.write(choice.name, (Binding) choice.content, object);
    while (!referred.isEmpty()) {
      writeRelated(writer, referred.remove());
    }
  }

  private void writeRelated(ObjectWriter writer, Object object) {
    Reference reference = requireNonNull(flat.get(object.getClass()));
    Binding binding = reference.target();
    Object identity = reference.identity(object);
    if (records.stream().noneMatch(record -> record.content == binding)) {
      if (written.add(identity)) {
        writer.write(binding.name, binding, object);
      }
    } else if (!written.contains(identity)) {
      awaited.putIfAbsent(identity, object);
    }
  }
}
