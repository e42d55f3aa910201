package dev.sluice.documents.internal.json;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.FieldSurvey;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.records.PushParser;
import dev.sluice.mapping.Property;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;

/** Gives the {@link FieldSurvey} of a JSON document, once it has ended. */
public final class JsonSurvey implements PushParser, JsonObjects.Members {
  private static final int MAX_REMEMBERED = 1000;

  private record Member(@Nullable String holder, String name, @Nullable String property) {}

  private final Fields<?> fields;
  private final JsonObjects objects;
  private final boolean passesBadRecords;
  private final FieldSurvey survey;
  private final Map<String, Boolean> holders = new HashMap<>();

  /** The members of the current record, which count only if it turns out well formed. */
  private final List<Member> members = new ArrayList<>();

  public JsonSurvey(Fields<?> fields, TextOptions options) {
    this.fields = fields;
    this.objects = new JsonObjects(fields, options);
    this.passesBadRecords = options.handler != null;
    this.survey = fields.newSurvey();
  }

  @Override
  public void feed(ByteBuffer piece, boolean last, List<Object> out) {
    objects.records.feed(piece, last);
    while (objects.records.next()) {
      members.clear();
      try {
        objects.walk(this);
        members.forEach(member -> survey.add(member.holder, member.name, member.property));
      } catch (DocumentException e) {
        if (!passesBadRecords) {
          throw e;
        }
      }
    }
    if (last) {
      out.add(survey);
    }
  }

  @Override
  public void known(
      @Nullable String holder, String name, Property property, JsonParser parser, String text) {
    members.add(new Member(holder, name, property.name()));
    parser.skipChildren();
  }

  @Override
  public void unknown(@Nullable String holder, String name) {
    // An object that is a map may have any number of keys, and none of them is a field.
    if (holder == null || couldHoldFields(holder)) {
      members.add(new Member(holder, name, null));
    }
  }

  private boolean couldHoldFields(String holder) {
    if (holders.size() > MAX_REMEMBERED) {
      holders.clear();
    }
    return holders.computeIfAbsent(holder, fields::anyStartsWith);
  }
}
