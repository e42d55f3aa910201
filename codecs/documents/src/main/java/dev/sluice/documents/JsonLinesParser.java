package dev.sluice.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Turns the objects of one JSON document into those of a mapped class. */
final class JsonLinesParser implements Parser, JsonObjects.Members {
  private static final Set<Kind> TIMES = Set.of(Kind.DATE, Kind.TIME, Kind.DATE_TIME, Kind.INSTANT);

  private final Fields<?> fields;
  private final JsonObjects objects;
  private final Dates dates;
  private final Backlog backlog;

  /** Where each property's value starts in the current line, or 0. */
  private final int[] columns;

  private @Nullable Object[] stored;
  private boolean anyUnknown;

  JsonLinesParser(Fields<?> fields, Settings settings) {
    this.fields = fields;
    this.objects = new JsonObjects(fields, settings);
    this.columns = new int[fields.all().size()];
    this.stored = fields.newRow();
    this.dates = new Dates(settings);
    this.backlog = new Backlog(objects.records, fields, columns);
  }

  @Override
  public void feed(ByteBuffer piece, boolean last, List<Object> out) {
    objects.records.feed(piece, last);
    while (objects.next()) {
      backlog.add(this::values, out);
    }
    backlog.release(last, out);
  }

  @Override
  public void known(
      @Nullable String holder, String name, Property property, JsonParser parser, String text) {
    int index = property.index();
    int column = parser.currentTokenLocation().getColumnNr();
    try {
      if (columns[index] != 0) {
        throw new Expected("one member of this name");
      }
      columns[index] = column;
      stored[index] = value(parser, property.type(), text);
    } catch (Expected e) {
      throw e.at(objects.records.line(), column, fields.name(property));
    }
  }

  @Override
  public void unknown(@Nullable String holder, String name) {
    anyUnknown = true;
  }

  private @Nullable Object[] values() {
    Arrays.fill(columns, 0);
    anyUnknown = false;
    stored = fields.newRow();
    objects.walk(this);
    if (anyUnknown && IntStream.of(columns).allMatch(column -> column == 0)) {
      throw new DocumentException(
          objects.records.line(),
          0,
          null,
          fields.all().stream().map(fields::name).collect(joining(", ", "some of the names ", "")));
    }
    return stored;
  }

  private @Nullable Object value(JsonParser parser, SqlType type, String text) {
    if (parser.currentToken() != JsonToken.VALUE_STRING
        || type.array()
        || !TIMES.contains(type.kind())) {
      return JsonValues.read(parser, type, text);
    }
    byte[] bytes = parser.getString().getBytes(UTF_8);
    Object quick =
        type.kind() == Kind.TIME ? null : IsoTimes.quick(type.kind(), bytes, 0, bytes.length);
    return quick != null ? quick : dates.parse(type.kind(), parser.getString());
  }
}
