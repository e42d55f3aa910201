package dev.sluice.documents;

import dev.sluice.documents.internal.Bytes;
import dev.sluice.documents.internal.PlainText;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Property;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** Writes objects as RFC 4180 rows. A null is an empty cell, and empty text a pair of quotes. */
final class CsvWriter {
  private final Fields<?> fields;
  private final Settings settings;
  private final char delimiter;

  CsvWriter(Fields<?> fields, Settings settings) {
    this.fields = fields;
    this.settings = settings;
    this.delimiter = settings.delimiter == null ? ',' : settings.delimiter;
  }

  Flux<ByteBuffer> write(Publisher<?> objects) {
    return Flux.defer(() -> row(fields.all().stream().map(fields::name).toArray()))
        .concatWith(Flux.from(objects).concatMap(object -> row(fields.model.stored(object)), 16));
  }

  private Publisher<ByteBuffer> row(@Nullable Object[] values) {
    RecordText out = new RecordText();
    if (!settings.verbatim && Stream.of(values).allMatch(Objects::isNull)) {
      out.text.append(CsvRows.ALL_NULL);
    }
    for (int i = 0; i < values.length; i++) {
      if (i > 0) {
        out.text.append(delimiter);
      }
      Object value = values[i];
      if (value instanceof Binary content) {
        out.quoted(Bytes.base64(content).filter(ByteBuffer::hasRemaining).index(this::guarded));
      } else if (value != null) {
        cell(text(value), fields.all().get(i), out.text);
      }
    }
    out.text.append("\r\n");
    return out.bytes();
  }

  private String text(Object value) {
    String text =
        value instanceof Object[] elements ? JsonWriter.array(elements) : PlainText.format(value);
    if (value instanceof String || value instanceof byte[]) {
      return settings.verbatim ? text : FormulaGuard.add(text);
    } else if (value instanceof Number && settings.decimalComma != null) {
      return settings.decimalComma ? text.replace('.', ',') : text;
    }
    // Among semicolons or alone, 1.234 could be a thousand and more.
    boolean ambiguous =
        value instanceof Number
            && (delimiter != ',' || fields.all().size() == 1)
            && !settings.verbatim
            && Numbers.TWO_READINGS.matcher(text).matches();
    return ambiguous ? text + "E0" : text;
  }

  /** Base64 may start with a plus sign. */
  private ByteBuffer guarded(long index, ByteBuffer chunk) {
    return index > 0 || settings.verbatim || chunk.get(chunk.position()) != '+'
        ? chunk
        : ByteBuffer.allocate(chunk.remaining() + 1).put((byte) '\'').put(chunk).flip();
  }

  private void cell(String text, Property property, StringBuilder out) {
    boolean quote =
        text.isEmpty() || text.startsWith(" ") || text.endsWith(" ") || text.startsWith("\\");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quote |= c < ' ' || c == '"' || c == ',' || c == ';' || c == delimiter;
      if (RecordText.isLoneSurrogate(text, i)) {
        throw new InvalidInputException(
            "The value of "
                + property
                + " holds half of a surrogate pair, which is not valid Unicode.");
      }
    }
    out.append(quote ? '"' + text.replace("\"", "\"\"") + '"' : text);
  }
}
