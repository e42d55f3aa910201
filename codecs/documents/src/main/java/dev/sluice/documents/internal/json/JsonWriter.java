package dev.sluice.documents.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.documents.internal.io.Bytes;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.text.RecordText;
import dev.sluice.documents.internal.values.PlainText;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes objects as JSON, one to a line, and perhaps within an array. */
public final class JsonWriter {
  private JsonWriter() {}

  public static Flux<ByteBuffer> write(Fields<?> fields, Flux<?> objects, boolean array) {
    if (!array) {
      return objects.concatMap(object -> object(fields, "", object, "\n"), 16);
    }
    return objects
        .index()
        .concatMap(each -> object(fields, each.getT1() == 0 ? "\n" : ",\n", each.getT2(), ""), 16)
        .startWith(Mono.fromSupplier(() -> UTF_8.encode("[")))
        .concatWith(Mono.fromSupplier(() -> UTF_8.encode("\n]\n")));
  }

  private static Publisher<ByteBuffer> object(
      Fields<?> fields, String before, Object object, String after) {
    RecordText out = new RecordText();
    out.text.append(before).append('{');
    for (Property property : fields.all()) {
      string(fields.name(property), out.text.append(property.index() == 0 ? "" : ","));
      out.text.append(':');
      Object value = property.storedIn(object);
      if (value instanceof Binary content) {
        out.quoted(Bytes.base64(content));
      } else if (property.type().kind() == Kind.JSON
          && value instanceof String json
          && JsonValues.isNestable(json)) {
        out.text.append(json);
      } else {
        value(value, out.text);
      }
    }
    out.text.append('}').append(after);
    return out.bytes();
  }

  public static String array(@Nullable Object[] elements) {
    StringBuilder out = new StringBuilder("[");
    for (int i = 0; i < elements.length; i++) {
      value(elements[i], out.append(i == 0 ? "" : ","));
    }
    return out.append(']').toString();
  }

  private static void value(@Nullable Object value, StringBuilder out) {
    if (value == null || value instanceof Boolean) {
      out.append(value);
    } else if (value instanceof Object[] elements) {
      out.append(array(elements));
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      out.append(PlainText.format(value));
    } else {
      string(PlainText.format(value), out);
    }
  }

  private static void string(String text, StringBuilder out) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int escape = "\"\\\n\r\t".indexOf(c);
      if (escape >= 0) {
        out.append('\\').append("\"\\nrt".charAt(escape));
      } else if (c < ' ' || RecordText.isLoneSurrogate(text, i)) {
        out.append("\\u%04x".formatted((int) c));
      } else {
        out.append(c);
      }
    }
    out.append('"');
  }
}
