package dev.sluice.documents.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.codecs.Encodings;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.io.Bytes;
import dev.sluice.documents.internal.json.JsonWriter;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.text.RecordText;
import dev.sluice.documents.internal.values.Numbers;
import dev.sluice.documents.internal.values.PlainText;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Property;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** Writes objects as RFC 4180 rows. A null is an empty cell, and empty text a pair of quotes. */
public final class CsvWriter {
  private final Fields<?> fields;
  private final TextOptions options;
  private final char delimiter;

  /** The property of each cell, or null for a cell that stays empty. */
  private final @Nullable Property[] cells;

  public CsvWriter(Fields<?> fields, TextOptions options) {
    this.fields = fields;
    this.options = options;
    this.delimiter = options.delimiter == null ? ',' : options.delimiter;
    List<String> given = options.namesForCells;
    this.cells =
        (given == null || given.isEmpty() ? fields.all().stream() : given.stream().map(this::named))
            .toArray(Property[]::new);
  }

  public Flux<ByteBuffer> write(Publisher<?> objects) {
    Flux<ByteBuffer> rows = Flux.from(objects).concatMap(object -> row(valuesOf(object)), 16);
    return options.namesForCells != null
        ? rows.index(CsvWriter::marked)
        : Flux.from(row(fields.names().toArray())).concatWith(rows);
  }

  /** Text that starts with a NUL would pass for UTF-16, unless a byte-order mark precedes it. */
  private static ByteBuffer marked(long index, ByteBuffer row) {
    return index > 0 || row.remaining() < 2 || (row.get(0) != 0 && row.get(1) != 0)
        ? row
        : ByteBuffer.allocate(row.remaining() + 3).put(UTF_8.encode("\uFEFF")).put(row).flip();
  }

  private @Nullable Property named(String name) {
    Property property = fields.find(name);
    if (property == null && !name.isEmpty()) {
      throw new InvalidInputException(
          "%s has no column %s to write. Give withoutHeader an empty name for an empty cell."
              .formatted(fields.model, name));
    }
    return property;
  }

  private @Nullable Object[] valuesOf(Object object) {
    @Nullable Object[] stored = fields.model.stored(object);
    if (options.namesForCells == null) {
      return stored;
    }
    return Stream.of(cells).map(cell -> cell == null ? null : stored[cell.index()]).toArray();
  }

  private Publisher<ByteBuffer> row(@Nullable Object[] values) {
    RecordText out = new RecordText();
    if (!options.verbatim && Stream.of(values).allMatch(Objects::isNull)) {
      out.text.append(CsvRows.ALL_NULL);
    }
    for (int i = 0; i < values.length; i++) {
      if (i > 0) {
        out.text.append(delimiter);
      }
      Object value = values[i];
      if (value instanceof Binary content && options.copy) {
        out.text.append("\\x");
        out.stream(Encodings.hex().encode(Bytes.inPieces(content.read())));
      } else if (value instanceof Binary content) {
        out.quoted(Bytes.base64(content).filter(ByteBuffer::hasRemaining).index(this::guarded));
      } else if (value != null) {
        cell(options.copy ? CopyText.format(value) : text(value), i, out.text);
      }
    }
    out.text.append(options.copy ? "\n" : "\r\n");
    return out.bytes();
  }

  private String text(Object value) {
    String text =
        value instanceof Object[] elements ? JsonWriter.array(elements) : PlainText.format(value);
    if (value instanceof String || value instanceof byte[]) {
      return options.verbatim ? text : FormulaGuard.add(text);
    } else if (value instanceof Number && options.decimalComma != null) {
      return options.decimalComma ? text.replace('.', ',') : text;
    }
    // Among semicolons or alone, 1.234 could be a thousand and more.
    boolean ambiguous =
        value instanceof Number
            && (delimiter != ',' || cells.length == 1)
            && !options.verbatim
            && Numbers.TWO_READINGS.matcher(text).matches();
    return ambiguous ? text + "E0" : text;
  }

  /** Base64 may start with a plus sign. */
  private ByteBuffer guarded(long index, ByteBuffer chunk) {
    return index > 0 || options.verbatim || chunk.get(chunk.position()) != '+'
        ? chunk
        : ByteBuffer.allocate(chunk.remaining() + 1).put((byte) '\'').put(chunk).flip();
  }

  private void cell(String text, int cell, StringBuilder out) {
    boolean headless = options.namesForCells != null;
    // Without a header, the first row shows the delimiter, and may start like a byte-order mark.
    boolean quote = text.isEmpty() || (headless && text.startsWith("\uFEFF"));
    boolean cautious = text.startsWith(" ") || text.endsWith(" ") || text.startsWith("\\");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quote |= c == '"' || c == delimiter || c == '\n' || c == '\r' || c == 0;
      cautious |= c < ' ' || c == ',' || c == ';' || (headless && c == '|');
      if (RecordText.isLoneSurrogate(text, i)) {
        throw new InvalidInputException(
            "The value of "
                + cells[cell]
                + " holds half of a surrogate pair, which is not valid Unicode.");
      }
    }
    // To COPY, a line of \. is the end of the data.
    quote |= options.copy ? cells.length == 1 && text.equals("\\.") : cautious;
    out.append(quote ? '"' + text.replace("\"", "\"\"") + '"' : text);
  }
}
