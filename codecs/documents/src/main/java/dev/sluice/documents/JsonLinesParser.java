package dev.sluice.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.sluice.documents.internal.Limits;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;

/** Reads one JSON Lines document. Each line is parsed alone, so that a bad one spoils no other. */
final class JsonLinesParser implements Parser {
  private static final int MAX_REMEMBERED_NAMES = 1000;
  private static final int MAX_NAME = 200;
  private static final Set<Kind> TIMES = Set.of(Kind.DATE, Kind.TIME, Kind.DATE_TIME, Kind.INSTANT);

  private final Fields<?> fields;
  private final Limits limits;
  private final Tokenizer lines;
  private final JsonFactory json;
  private final Dates dates;
  private final Backlog backlog;
  private final Map<String, Optional<Property>> names = new HashMap<>();

  /** Where each property's value starts in the current line, or 0. */
  private final int[] columns;

  private final BitSet seen = new BitSet();

  JsonLinesParser(Fields<?> fields, Settings settings) {
    this.fields = fields;
    this.limits = settings.limits;
    this.lines = new Tokenizer(settings, false);
    this.json = JsonValues.factory(limits);
    this.columns = new int[fields.all().size()];
    this.dates = new Dates(settings);
    this.backlog = new Backlog(lines, fields, columns);
  }

  @Override
  public void feed(ByteBuffer piece, boolean last, List<Object> out) {
    lines.feed(piece, last);
    while (lines.next()) {
      if (!lines.isBlankFrom(0)) {
        backlog.add(this::values, out);
      }
    }
    backlog.release(last, out);
  }

  /** The properties that some line has named so far. */
  List<Property> seen() {
    return seen.stream().mapToObj(fields.all()::get).toList();
  }

  private @Nullable Object[] values() {
    Arrays.fill(columns, 0);
    @Nullable Object[] stored = fields.newRow();
    try {
      parse(lines.text(0), stored);
      return stored;
    } catch (Expected e) {
      throw e.at(lines.line(), 0, null);
    } catch (StreamConstraintsException e) {
      throw new DocumentException(lines.line(), 0, null, limits.expectedDepth());
    } catch (JacksonException e) {
      // Jackson's message quotes the text, so it is not kept as the cause.
      int column = e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getColumnNr());
      throw new DocumentException(
          lines.line(), column, null, "valid JSON, with one whole object on each line");
    }
  }

  private void parse(String line, @Nullable Object[] stored) {
    try (JsonParser parser = json.createParser(ObjectReadContext.empty(), line)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new Expected("one JSON object on each line");
      }
      if (members(parser, "", line, stored)
          && IntStream.of(columns).allMatch(column -> column == 0)) {
        throw new Expected(
            fields.all().stream()
                .map(fields::name)
                .collect(joining(", ", "some of the names ", "")));
      }
      if (parser.nextToken() != null) {
        throw new Expected("the line to end after its object");
      }
    }
  }

  /** Reads an object's members, and says whether it had any. An embedded value may be nested. */
  private boolean members(
      JsonParser parser, String prefix, String line, @Nullable Object[] stored) {
    boolean any = false;
    for (String key = parser.nextName(); key != null; key = parser.nextName()) {
      any = true;
      String name = prefix.isEmpty() ? key : prefix + key;
      JsonToken token = parser.nextToken();
      Optional<Property> property = find(name);
      if (property.isPresent()) {
        member(parser, property.get(), line, stored);
      } else if (token == JsonToken.START_OBJECT && name.length() < MAX_NAME) {
        members(parser, name + ".", line, stored);
      } else {
        parser.skipChildren();
      }
    }
    return any;
  }

  private void member(
      JsonParser parser, Property property, String line, @Nullable Object[] stored) {
    int index = property.index();
    int column = parser.currentTokenLocation().getColumnNr();
    try {
      if (columns[index] != 0) {
        throw new Expected("one member of this name");
      }
      columns[index] = column;
      seen.set(index);
      stored[index] = value(parser, property.type(), line);
    } catch (Expected e) {
      throw e.at(lines.line(), column, fields.name(property));
    }
  }

  private @Nullable Object value(JsonParser parser, SqlType type, String line) {
    if (parser.currentToken() != JsonToken.VALUE_STRING
        || type.array()
        || !TIMES.contains(type.kind())) {
      return JsonValues.read(parser, type, line);
    }
    byte[] bytes = parser.getString().getBytes(UTF_8);
    Object quick =
        type.kind() == Kind.TIME ? null : IsoTimes.quick(type.kind(), bytes, 0, bytes.length);
    return quick != null ? quick : dates.parse(type.kind(), parser.getString());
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
