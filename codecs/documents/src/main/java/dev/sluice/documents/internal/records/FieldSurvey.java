package dev.sluice.documents.internal.records;

import dev.sluice.error.InvalidInputException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The field names that one document uses, and the properties that read them. It sees no value. */
public final class FieldSurvey {
  private static final int MAX_NAMES = 1 << 16;
  private static final int MAX_CHARACTERS = 1 << 22;

  /** A name. One that holds others is listed in their place, unless a property reads among them. */
  private static final class Field {
    final @Nullable Field holder;
    boolean unread;
    boolean opened;

    Field(@Nullable Field holder) {
      this.holder = holder;
    }
  }

  private final List<String> properties;
  private final Set<String> met = new HashSet<>();
  private final Map<String, Field> fields = new LinkedHashMap<>();
  private long characters;
  private int titleRows;

  /** A survey for a mapping that has these properties. */
  public FieldSurvey(List<String> properties) {
    this.properties = properties;
  }

  /** Notes a field of a record, and the property that reads it, if any does. */
  public void add(String name, @Nullable String property) {
    add(null, name, property);
  }

  /** Notes a field that lies within the field named {@code holder}, which was noted before. */
  public void add(@Nullable String holder, String name, @Nullable String property) {
    if (property != null) {
      met.add(property);
    }
    if (isFull()) {
      return;
    }
    Field field = fields.get(name);
    if (field == null) {
      field = new Field(holder == null ? null : fields.get(holder));
      fields.put(name, field);
      characters += name.length();
    }
    field.unread |= property == null;
    for (Field above = field.holder; property != null && above != null; above = above.holder) {
      above.opened = true;
    }
  }

  /** Notes how many rows stand above the names. */
  public void titleRows(int count) {
    titleRows = count;
  }

  public int titleRows() {
    return titleRows;
  }

  public boolean hasAllProperties() {
    return met.size() == properties.size();
  }

  /** In the order of the mapping. */
  public List<String> properties() {
    return properties.stream().filter(met::contains).toList();
  }

  /** In the order of first appearance. */
  public List<String> fields() {
    return listed().map(Map.Entry::getKey).toList();
  }

  public List<String> unknownFields() {
    return listed().filter(entry -> entry.getValue().unread).map(Map.Entry::getKey).toList();
  }

  private Stream<Map.Entry<String, Field>> listed() {
    if (isFull()) {
      throw new InvalidInputException(
          "The document has too many field names to list: more than %d, or %d characters in all."
              .formatted(MAX_NAMES, MAX_CHARACTERS));
    }
    return fields.entrySet().stream()
        .filter(
            entry -> {
              Field field = entry.getValue();
              return !field.opened && (field.holder == null || field.holder.opened);
            });
  }

  private boolean isFull() {
    return fields.size() > MAX_NAMES || characters > MAX_CHARACTERS;
  }
}
