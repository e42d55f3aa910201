package dev.sluice.documents.internal.json;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.Limits;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.values.Expected;
import dev.sluice.mapping.Property;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;

/**
 * The objects of one JSON document, and the property that each member belongs to. Each object is
 * parsed alone, so that a bad one spoils no other.
 */
final class JsonObjects {
  private static final int MAX_REMEMBERED_NAMES = 1000;
  private static final int MAX_NAME = 200;

  /** Hears of members. One within another, its holder, is named like {@code place.city}. */
  interface Members {
    /** It must move the parser, which reads {@code text}, to the last token of the value. */
    void known(
        @Nullable String holder, String name, Property property, JsonParser parser, String text);

    void unknown(@Nullable String holder, String name);
  }

  final JsonCutter records;
  private final Fields<?> fields;
  private final Limits limits;
  private final JsonFactory json;
  private final Map<String, Optional<Property>> names = new HashMap<>();

  JsonObjects(Fields<?> fields, TextOptions options) {
    this.records = new JsonCutter(options);
    this.fields = fields;
    this.limits = options.limits;
    this.json = JsonValues.factory(limits);
  }

  /** Goes through the members of the current record, or throws a {@link DocumentException}. */
  void walk(Members members) {
    try {
      parse(records.text(), members);
    } catch (Expected e) {
      throw e.at(records.line(), 0, null);
    } catch (StreamConstraintsException e) {
      throw new DocumentException(records.line(), 0, null, limits.expectedDepth());
    } catch (JacksonException e) {
      // Jackson's message quotes the text, so it is not kept as the cause.
      throw fault(
          e.getLocation(),
          null,
          new Expected(
              records.isElement()
                  ? "valid JSON"
                  : "valid JSON, with one whole object on each line or one array of them"));
    }
  }

  /** The error for a place in the current record. */
  DocumentException fault(@Nullable TokenStreamLocation place, @Nullable String field, Expected e) {
    if (place == null || place.getLineNr() < 1 || place.getColumnNr() < 1) {
      return e.at(records.line(), 0, field);
    }
    long indent = place.getLineNr() == 1 ? records.indent() : 0;
    return e.at(records.line() + place.getLineNr() - 1, indent + place.getColumnNr(), field);
  }

  /** The column of a place in the first line of the current record; 0 for any other place. */
  int column(TokenStreamLocation place) {
    long column = records.indent() + place.getColumnNr();
    return place.getLineNr() == 1 && column <= Integer.MAX_VALUE ? (int) column : 0;
  }

  private void parse(String text, Members members) {
    try (JsonParser parser = json.createParser(ObjectReadContext.empty(), text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new Expected(
            records.isElement()
                ? "a JSON object as each element of the array"
                : "one JSON object on each line");
      }
      object(parser, null, text, members);
      if (parser.nextToken() != null) {
        throw new Expected("the line to end after its object");
      }
    }
  }

  /** An embedded value may be nested. */
  private void object(JsonParser parser, @Nullable String holder, String text, Members members) {
    for (String key = parser.nextName(); key != null; key = parser.nextName()) {
      String name = holder == null ? key : holder + "." + key;
      JsonToken token = parser.nextToken();
      Optional<Property> property = find(name);
      if (property.isPresent()) {
        members.known(holder, name, property.get(), parser, text);
        continue;
      }
      members.unknown(holder, name);
      if (token == JsonToken.START_OBJECT && name.length() < MAX_NAME) {
        object(parser, name, text, members);
      } else {
        parser.skipChildren();
      }
    }
  }

  private Optional<Property> find(String name) {
    if (names.size() > MAX_REMEMBERED_NAMES || name.length() > MAX_NAME) {
      names.clear();
    }
    return names.computeIfAbsent(
        name,
        unknown -> Optional.ofNullable(fields.isPlain(unknown) ? fields.find(unknown) : null));
  }
}
