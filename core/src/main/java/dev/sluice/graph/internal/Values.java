package dev.sluice.graph.internal;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.Keys;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares and changes objects by their stored values. */
final class Values {
  private Values() {}

  /** A copy of an object in which those properties have those stored values. */
  static Object with(
      Model<?> model, Object object, List<Property> properties, @Nullable Object[] values) {
    if (Keys.in(properties, object).equals(Keys.of(values))) {
      return object;
    }
    @Nullable Object[] stored = model.stored(object);
    for (int i = 0; i < values.length; i++) {
      if (values[i] == null && properties.get(i).declaredType().isPrimitive()) {
        throw new InvalidInputException(
            properties.get(i)
                + " is primitive, so its object cannot be unlinked. Delete the object, or box the property.");
      }
      stored[properties.get(i).index()] = values[i];
    }
    return model.build(stored, object);
  }

  /** An object's stored values in comparable form, which later changes to it do not affect. */
  static List<?> snapshot(Model<?> model, Object object) {
    return (List<?>) Keys.of(model.stored(object));
  }

  /** The properties that the caller sets and that differ between two snapshots. */
  static List<Property> changed(Model<?> model, List<?> before, List<?> after) {
    return model.properties().stream()
        .filter(
            property ->
                property.role() == Property.Role.PLAIN
                    && !before.get(property.index()).equals(after.get(property.index())))
        .toList();
  }

  /** Whether an object's key is yet to be generated. */
  static boolean isNew(Model<?> model, Object object) {
    return !Keys.isWhole(Keys.values(model.key(), object));
  }

  /** The row of a link table that pairs two objects. */
  static Object[] link(Relation relation, Object owner, Object target) {
    return Stream.concat(
            Stream.of(Keys.values(relation.ownKey(), owner)),
            Stream.of(Keys.values(relation.targetKey(), target)))
        .toArray();
  }
}
