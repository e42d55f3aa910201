package dev.sluice.graph.internal;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One row's object in a unit of work, and what is known of that row. */
final class Held {
  /** The whole table's model, so that every class of a hierarchy shares one set of keys. */
  final Model<?> model;

  /** The foreign keys that wait for the key of an object that is yet to be inserted. */
  final Map<List<Property>, Awaited> awaited = new HashMap<>();

  Object object;

  /**
   * A copy as last read or saved, and its values; null for an object that is yet to be inserted.
   */
  @Nullable Object original;

  @Nullable List<?> snapshot;
  boolean deleted;

  /** Those properties of that object. */
  record Awaited(Held target, List<Property> key) {}

  Held(Model<?> model, Object object) {
    this.model = model;
    this.object = object;
  }

  void storedAs(Object row) {
    original = model.copy(row, Map.of());
    snapshot = Values.snapshot(model, row);
  }

  boolean isNew() {
    return snapshot == null;
  }

  boolean isDirty() {
    return deleted
        || snapshot == null
        || !awaited.isEmpty()
        || !Values.changed(model, snapshot, Values.snapshot(model, object)).isEmpty();
  }

  /** The same properties in this object's own model, which may be the root of theirs. */
  List<Property> own(List<Property> properties) {
    return properties.stream().map(property -> model.property(property.name())).toList();
  }
}
