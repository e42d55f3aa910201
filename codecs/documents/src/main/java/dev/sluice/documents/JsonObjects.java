package dev.sluice.documents;

import dev.sluice.documents.internal.Limits;
import dev.sluice.mapping.Property;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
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

  final Tokenizer records;
  private final Fields<?> fields;
  private final Limits limits;
  private final JsonFactory json;
  private final Map<String, Optional<Property>> names = new HashMap<>();

  JsonObjects(Fields<?> fields, Settings settings) {
    this.records = new Tokenizer(settings, false);
    this.fields = fields;
    this.limits = settings.limits;
    this.json = JsonValues.factory(limits);
  }

  /** Moves to the next record that is not blank, if all of it has arrived. */
  boolean next() {
    while (records.next()) {
      if (!records.isBlankFrom(0)) {
        return true;
      }
    }
    return false;
  }

  /** Goes through the members of the current record, or throws a {@link DocumentException}. */
  void walk(Members members) {
    try {
      parse(records.text(0), members);
    } catch (Expected e) {
      throw e.at(records.line(), 0, null);
    } catch (StreamConstraintsException e) {
      throw new DocumentException(records.line(), 0, null, limits.expectedDepth());
    } catch (JacksonException e) {
      // Jackson's message quotes the text, so it is not kept as the cause.
      int column = e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getColumnNr());
      throw new DocumentException(
          records.line(), column, null, "valid JSON, with one whole object on each line");
    }
  }

  private void parse(String text, Members members) {
    try (JsonParser parser = json.createParser(ObjectReadContext.empty(), text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new Expected("one JSON object on each line");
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
