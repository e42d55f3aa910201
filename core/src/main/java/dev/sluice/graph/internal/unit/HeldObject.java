package dev.sluice.graph.internal.unit;

import static java.util.Objects.requireNonNull;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.rows.Keys;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One row's object in a unit of work, and what is known of that row. */
final class HeldObject {
  /**
   * Those properties of an object that is yet to be inserted.
   *
   * @param copied what the foreign key was set to, if they were known
   */
  record Awaited(HeldObject target, List<Property> key, @Nullable Object copied) {}

  /** The whole table's model, so that every class of a hierarchy shares one set of keys. */
  final Model<?> model;

  /** The foreign keys that refer to an object that is yet to be inserted. */
  final Map<List<Property>, Awaited> awaited = new HashMap<>(2);

  final Map<Relation, LoadedList> lists = new HashMap<>(2);

  /** For a record, its lists may be behind; {@link IdentityMap#current} brings them up to date. */
  Object object;

  /** Its values as last read or saved; null for an object that is yet to be inserted. */
  @Nullable Object @Nullable [] stored;

  /** What the identity map has it under. */
  @Nullable Object filedAs;

  boolean deleted;
  boolean evicted;

  HeldObject(Model<?> model, Object object) {
    this.model = model;
    this.object = object;
  }

  /** An object's stored values, which later changes to it do not affect. */
  static @Nullable Object[] snapshot(Model<?> model, Object object) {
    return (Object[]) requireNonNull(copyOf(model.stored(object)));
  }

  boolean isNew() {
    return stored == null;
  }

  boolean isDirty() {
    return deleted || stored == null || !awaited.isEmpty() || !changedSince(stored).isEmpty();
  }

  /** The properties that the caller sets, and that differ from a snapshot. */
  List<Property> changedSince(@Nullable Object[] snapshot) {
    return model.properties().stream()
        .filter(
            property ->
                property.role() == Property.Role.PLAIN
                    && !Keys.same(snapshot[property.index()], property.storedIn(object)))
        .toList();
  }

  /** The key of its row, even if that of the object has been changed. */
  @Nullable Object[] key() {
    @Nullable Object[] values = stored;
    return values == null
        ? Keys.values(model.key(), object)
        : model.key().stream().map(part -> values[part.index()]).toArray();
  }

  /** Whether those properties hold their final values, and no null. */
  boolean knows(List<Property> properties) {
    return Keys.isWholeIn(properties, object)
        && awaited.entrySet().stream()
            .allMatch(
                entry ->
                    entry.getValue().copied != null
                        || Collections.disjoint(entry.getKey(), properties));
  }

  /** What a foreign key waits for, unless it has been set by hand since. */
  @Nullable Awaited awaitedBy(List<Property> reference) {
    Awaited wait = awaited.get(reference);
    return wait == null || wait.copied == null || wait.copied.equals(Keys.in(reference, object))
        ? wait
        : null;
  }

  /** A copy of an object of this row, in which those properties have those stored values. */
  Object with(Object original, List<Property> properties, @Nullable Object[] values) {
    @Nullable Object[] all = model.stored(original);
    for (int i = 0; i < values.length; i++) {
      all[properties.get(i).index()] = Keys.settable(properties.get(i), values[i]);
    }
    return model.build(all, object);
  }

  /** The same properties in this object's own model, which may be the root of theirs. */
  List<Property> own(List<Property> properties) {
    return properties.stream().map(property -> model.property(property.name())).toList();
  }

  private static @Nullable Object copyOf(@Nullable Object value) {
    return value instanceof Object[] values
        ? Stream.of(values).map(HeldObject::copyOf).toArray()
        : value instanceof byte[] bytes ? bytes.clone() : value;
  }
}
