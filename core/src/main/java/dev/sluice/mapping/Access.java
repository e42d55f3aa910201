package dev.sluice.mapping;

import dev.sluice.mapping.internal.Internals;
import dev.sluice.mapping.internal.model.Declarations;
import dev.sluice.mapping.internal.model.DeclaredMember;
import dev.sluice.mapping.internal.model.ModelParts;
import dev.sluice.mapping.internal.model.ProjectedClass;
import dev.sluice.mapping.internal.model.PropertyParts;
import dev.sluice.mapping.internal.model.RelationParts;
import dev.sluice.mapping.internal.values.Conversion;
import java.util.Set;

/** What the internal packages may do with the types of this one. */
final class Access implements Internals {
  @Override
  public <T> Model<T> model(Class<T> type, ModelParts parts, Mappings mappings) {
    return new Model<>(type, parts, mappings);
  }

  @Override
  public ModelParts partsOf(Model<?> model) {
    return model.parts;
  }

  @Override
  public PropertyParts partsOf(Property property) {
    return property.parts;
  }

  @Override
  public RelationParts partsOf(Relation relation) {
    return relation.parts;
  }

  @Override
  public ProjectedClass projected(Model<?> source, Class<?> type, Set<String> given) {
    return source.projected(type, given);
  }

  @Override
  public Property property(PropertyParts parts) {
    return new Property(parts);
  }

  @Override
  public Relation relation(RelationParts parts) {
    return new Relation(parts);
  }

  @Override
  public ValueType valueType(Conversion conversion) {
    return new ValueType(conversion);
  }

  @Override
  public Declarations declarationsOf(Mappings mappings) {
    return mappings.declarations;
  }

  @Override
  public Conversion partsOf(ValueType type) {
    return type.conversion;
  }

  @Override
  public PropertyOptions optionsOf(DeclaredMember declared) {
    return new PropertyOptions(declared);
  }
}
