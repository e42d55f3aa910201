package dev.sluice.documents.xml.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sluice.documents.BadRecord;
import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.io.Unpacker;
import dev.sluice.documents.internal.records.FieldSurvey;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BiFunction;
import javax.xml.stream.XMLStreamConstants;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One reading of one document: finds its records, and binds them one at a time. */
public final class RecordReader {
  private final List<Choice> records;
  private final NameIndex<Choice> byName;
  private final XmlOptions options;
  private final XmlDecoding decoding;
  private final Tokens tokens;
  private final RecordFinder finder;

  /** The open elements outside any record. */
  private final List<String> ancestors = new ArrayList<>();

  /** The open elements of the current record, innermost first. */
  private final Deque<Frame> frames = new ArrayDeque<>();

  private int depth;
  private boolean sawRoot;
  private boolean sawRecord;
  private @Nullable Tag firstOther;
  private @Nullable Object ready;

  /** The first fault of the current record, whose rest is being skipped. */
  private @Nullable DocumentException fault;

  /** Opens the frame of a record, which is to set {@link #ready} when it ends. */
  private BiFunction<Binding, Tag, Frame> opener;

  public RecordReader(List<Choice> records, XmlOptions options) {
    this.records = records;
    this.byName = Choice.index(records);
    this.options = options;
    this.decoding = new XmlDecoding(options.charset);
    this.tokens = new Tokens(options.limits, options.badRecords != null);
    this.finder = new RecordFinder(records, options);
    this.opener =
        (binding, tag) ->
            new ObjectFrame(binding, tag, options.strict, null, true, record -> ready = record);
  }

  public Flux<Object> read(Publisher<? extends ByteBuffer> bytes) {
    return Unpacker.text(bytes)
        .concatMap(piece -> recordsIn(piece, false), 0)
        .concatWith(Flux.defer(() -> recordsIn(ByteBuffer.allocate(0), true)))
        .concatWith(Mono.fromRunnable(this::finish));
  }

  /** Reads the names in the records: all of them, or only until every property has been met. */
  public static Mono<FieldSurvey> survey(
      List<Choice> records,
      XmlOptions options,
      Publisher<? extends ByteBuffer> bytes,
      boolean allFields) {
    FieldSurvey survey =
        new FieldSurvey(
            records.stream()
                .flatMap(choice -> ((Binding) choice.content).slots.stream())
                .map(slot -> slot.part.name())
                .distinct()
                .toList());
    XmlOptions quiet = options.copy();
    quiet.badRecords = options.badRecords == null ? null : bad -> {};
    RecordReader reader = new RecordReader(records, quiet);
    reader.opener =
        (binding, tag) -> new SurveyFrame(binding, tag, survey, () -> reader.ready = tag);
    return reader
        .read(bytes)
        .takeUntil(tag -> !allFields && survey.hasAllProperties() && !reader.finder.mayBeMixed())
        .then(Mono.just(survey));
  }

  /** The path to the elements that are named for the class or table; empty if it is as narrow. */
  public static Mono<RecordPath> narrowPath(
      List<Choice> records, XmlOptions options, Publisher<? extends ByteBuffer> bytes) {
    RecordPath path = options.path;
    RecordReader reader = new RecordReader(records, options);
    if (path == null || !reader.finder.isOpenEnded()) {
      return Mono.empty();
    }
    reader.finder.takeOnlyOurs();
    reader.opener =
        (binding, tag) -> {
          reader.ready = path.endingIn(tag.name().getLocalPart());
          return Frame.SKIPPED;
        };
    return reader.read(bytes).next().cast(RecordPath.class);
  }

  public Object readOnly(String text) {
    tokens.accept(text.substring(text.startsWith("\uFEFF") ? 1 : 0).getBytes(UTF_8), true);
    Object only = next();
    if (only != null && next() != null) {
      throw tokens.tag().fault(null, "only one record");
    }
    finish();
    if (only == null) {
      throw tokens.end().fault(null, Choice.describe(records));
    }
    return only;
  }

  private Flux<Object> recordsIn(ByteBuffer bytes, boolean last) {
    tokens.accept(decoding.accept(bytes, last), last && decoding.fault() == null);
    return Flux.generate(
        sink -> {
          Object record = next();
          String undecodable = decoding.fault();
          if (record != null) {
            sink.next(record);
          } else if (undecodable != null) {
            sink.error(tokens.end().fault(null, undecodable));
          } else {
            sink.complete();
          }
        });
  }

  /** The next record, or null if the bytes so far hold no more. */
  private @Nullable Object next() {
    for (int event = tokens.next(); event != Tokens.NONE; event = tokens.next()) {
      if (event == XMLStreamConstants.START_ELEMENT && ++depth > options.limits.depth()) {
        throw tokens.tag().fault(null, options.limits.expectedDepth());
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
      }
      if (frames.isEmpty()) {
        tokens.release();
      }
      if (event == XMLStreamConstants.START_ELEMENT && frames.isEmpty()) {
        startOutside(Tag.of(tokens.event(), tokens.tag()));
      } else {
        try {
          dispatch(event);
        } catch (DocumentException e) {
          reject(e);
        }
      }
      if (fault != null && frames.isEmpty()) {
        requireNonNull(options.badRecords).accept(new BadRecord(tokens.heldText(), fault));
        fault = null;
        tokens.release();
      }
      Object record = ready;
      if (record != null) {
        ready = null;
        tokens.release();
        return record;
      }
    }
    return null;
  }

  private void dispatch(int event) {
    Frame open = frames.peek();
    switch (event) {
      case XMLStreamConstants.START_ELEMENT ->
          frames.push(requireNonNull(open).child(Tag.of(tokens.event(), tokens.tag())));
      case XMLStreamConstants.END_ELEMENT -> {
        if (open == null) {
          ancestors.remove(ancestors.size() - 1);
        } else {
          frames.pop().end();
        }
      }
      case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA, XMLStreamConstants.SPACE -> {
        if (open != null) {
          open.text(tokens.event().getText());
        }
      }
      default -> {}
    }
  }

  private void startOutside(Tag tag) {
    sawRoot = true;
    Choice choice = byName.find(tag.name(), tag.namespace());
    ancestors.add(tag.name().getLocalPart());
    if (!finder.isRecord(ancestors, tag, choice != null)) {
      firstOther = firstOther == null && depth == 2 ? tag : firstOther;
      return;
    }
    ancestors.remove(ancestors.size() - 1);
    sawRecord = true;
    try {
      frames.push(opener.apply((Binding) (choice == null ? onlyChoice(tag) : choice).content, tag));
    } catch (DocumentException e) {
      reject(e);
    }
  }

  /** What a record binds to whose element is named for no class. */
  private Choice onlyChoice(Tag tag) {
    Choice only = records.get(0);
    if (records.size() > 1 || !XmlNames.inNamespace(only.name, tag.namespace(), tag.namespace())) {
      throw tag.place().fault(null, Choice.describe(records));
    }
    return only;
  }

  /** Keeps the fault for the handler, and skips what is left of its record. */
  private void reject(DocumentException first) {
    if (options.badRecords == null) {
      throw first;
    }
    fault = first;
    frames.clear();
    while (ancestors.size() + frames.size() < depth) {
      frames.push(Frame.SKIPPED);
    }
  }

  private void finish() {
    if (!sawRoot || depth > 0) {
      throw tokens
          .end()
          .fault(null, sawRoot ? "an end tag, but the document stops short" : "a root element");
    } else if (!sawRecord && firstOther != null && options.path == null) {
      throw firstOther
          .place()
          .fault(
              null,
              Choice.describe(records)
                  + " as the root or one of its children. Say where the records are with at(...)");
    }
  }
}
