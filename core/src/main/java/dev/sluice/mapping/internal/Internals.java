package dev.sluice.mapping.internal;

import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.PropertyOptions;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.ValueType;
import dev.sluice.mapping.internal.members.Members;
import dev.sluice.mapping.internal.model.Declarations;
import dev.sluice.mapping.internal.model.DeclaredMember;
import dev.sluice.mapping.internal.model.ModelParts;
import dev.sluice.mapping.internal.model.ProjectedClass;
import dev.sluice.mapping.internal.model.PropertyParts;
import dev.sluice.mapping.internal.model.RelationParts;
import dev.sluice.mapping.internal.values.Conversion;
import java.util.Set;

/**
 * Makes the public types of mapping, and looks inside them, without that being part of their API.
 */
public interface Internals {
  Internals ACCESS = load();

  <T> Model<T> model(Class<T> type, ModelParts parts, Mappings mappings);

  ModelParts partsOf(Model<?> model);

  ProjectedClass projected(Model<?> source, Class<?> type, Set<String> given);

  Property property(PropertyParts parts);

  PropertyParts partsOf(Property property);

  Relation relation(RelationParts parts);

  RelationParts partsOf(Relation relation);

  ValueType valueType(Conversion conversion);

  Conversion partsOf(ValueType type);

  PropertyOptions optionsOf(DeclaredMember declared);

  Declarations declarationsOf(Mappings mappings);

  /** By name, so that no class waits for another to be initialised. */
  private static Internals load() {
    try {
      return (Internals)
          Members.open(Class.forName("dev.sluice.mapping.Access").getDeclaredConstructor())
              .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
