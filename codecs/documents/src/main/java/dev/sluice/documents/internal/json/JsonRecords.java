package dev.sluice.documents.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.Backlog;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.records.PushParser;
import dev.sluice.documents.internal.values.Dates;
import dev.sluice.documents.internal.values.Expected;
import dev.sluice.documents.internal.values.IsoTimes;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamLocation;

/** Turns the objects of one JSON document into those of a mapped class. */
public final class JsonRecords implements PushParser, JsonObjects.Members {
  private final Fields<?> fields;
  private final JsonObjects objects;
  private final Dates dates;
  private final Backlog backlog;

  /** Where each property's value starts in the current line, or 0. */
  private final int[] columns;

  private final BitSet named = new BitSet();
  private @Nullable Object[] stored;
  private boolean anyUnknown;

  public JsonRecords(Fields<?> fields, TextOptions options) {
    this.fields = fields;
    this.objects = new JsonObjects(fields, options);
    this.columns = new int[fields.all().size()];
    this.stored = fields.newRow();
    this.dates = new Dates(options);
    this.backlog = new Backlog(objects.records, fields, columns);
  }

  @Override
  public void feed(ByteBuffer piece, boolean last, List<Object> out) {
    objects.records.feed(piece, last);
    while (objects.records.next()) {
      backlog.add(this::values, out);
    }
    backlog.release(last, out);
  }

  @Override
  public void known(
      @Nullable String holder, String name, Property property, JsonParser parser, String text) {
    int index = property.index();
    TokenStreamLocation place = parser.currentTokenLocation();
    try {
      if (named.get(index)) {
        throw new Expected("one member of this name");
      }
      named.set(index);
      columns[index] = objects.column(place);
      stored[index] = value(parser, property.type(), text);
    } catch (Expected e) {
      throw objects.fault(place, fields.name(property), e);
    }
  }

  @Override
  public void unknown(@Nullable String holder, String name) {
    anyUnknown = true;
  }

  private @Nullable Object[] values() {
    Arrays.fill(columns, 0);
    named.clear();
    anyUnknown = false;
    stored = fields.newRow();
    objects.walk(this);
    if (anyUnknown && named.isEmpty()) {
      throw new DocumentException(
          objects.records.line(),
          0,
          null,
          "some of the names " + String.join(", ", fields.names()));
    }
    return stored;
  }

  private @Nullable Object value(JsonParser parser, SqlType type, String text) {
    if (parser.currentToken() != JsonToken.VALUE_STRING
        || type.array()
        || !Dates.KINDS.contains(type.kind())) {
      return JsonValues.read(parser, type, text);
    }
    byte[] bytes = parser.getString().getBytes(UTF_8);
    Object quick =
        type.kind() == Kind.TIME ? null : IsoTimes.quick(type.kind(), bytes, 0, bytes.length);
    return quick != null ? quick : dates.parse(type.kind(), parser.getString());
  }
}
