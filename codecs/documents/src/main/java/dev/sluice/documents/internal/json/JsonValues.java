package dev.sluice.documents.internal.json;

import dev.sluice.documents.internal.Limits;
import dev.sluice.documents.internal.text.RecordText;
import dev.sluice.documents.internal.values.Expected;
import dev.sluice.documents.internal.values.Spellings;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;

/** Reads stored values from JSON text that is all in memory. */
public final class JsonValues {
  private static final JsonFactory STANDARD = factory(Limits.DEFAULT);

  private JsonValues() {}

  /** The limit on a record's size bounds its strings and numbers. */
  static JsonFactory factory(Limits limits) {
    return JsonFactory.builder()
        .streamReadConstraints(
            StreamReadConstraints.builder()
                .maxNestingDepth(limits.depth())
                .maxStringLength(Integer.MAX_VALUE)
                .maxNameLength(Integer.MAX_VALUE)
                .maxNumberLength(Integer.MAX_VALUE)
                .build())
        .build();
  }

  /** The value at the parser's token. {@code source} is the text that it parses. */
  static @Nullable Object read(JsonParser parser, SqlType type, String source) {
    JsonToken token = parser.currentToken();
    Kind kind = type.kind();
    if (token == JsonToken.VALUE_NULL) {
      return null;
    } else if (type.array()) {
      return elements(parser, kind, source);
    } else if (token.isScalarValue()) {
      return Spellings.parse(kind, parser.getString());
    } else if (kind != Kind.JSON) {
      throw new Expected(kind);
    }
    int from = (int) parser.currentTokenLocation().getCharOffset();
    parser.skipChildren();
    return source.substring(from, (int) parser.currentTokenLocation().getCharOffset() + 1);
  }

  public static Object array(Kind kind, String text) {
    try (JsonParser parser = STANDARD.createParser(ObjectReadContext.empty(), text)) {
      parser.nextToken();
      Object elements = elements(parser, kind, text);
      if (parser.nextToken() != null) {
        throw new Expected("nothing after the JSON array");
      }
      return elements;
    } catch (JacksonException e) {
      throw new Expected("a JSON array");
    }
  }

  /** Whether the text is one object or array that can stand in a line as it is. */
  static boolean isNestable(String text) {
    if (!text.equals(text.strip())
        || IntStream.range(0, text.length())
            .anyMatch(i -> text.charAt(i) < ' ' || RecordText.isLoneSurrogate(text, i))) {
      return false;
    }
    try (JsonParser parser = STANDARD.createParser(ObjectReadContext.empty(), "[" + text + "]")) {
      parser.nextToken();
      return parser.nextToken().isStructStart()
          && parser.skipChildren().nextToken() == JsonToken.END_ARRAY
          && parser.nextToken() == null;
    } catch (JacksonException e) {
      return false;
    }
  }

  private static Object elements(JsonParser parser, Kind kind, String source) {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      throw new Expected("a JSON array");
    }
    List<@Nullable Object> elements = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      elements.add(read(parser, SqlType.of(kind), source));
    }
    return elements.toArray();
  }
}
