package dev.sluice.write.internal;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import java.util.List;

/** A foreign key by which the rows of a table refer to a key of the same table. */
record SelfReference(List<Property> foreign, List<Property> key) {
  /** Those that a model's relations describe. */
  static List<SelfReference> of(Model<?> model) {
    return model.relations().stream()
        .filter(relation -> relation.link().isEmpty())
        .filter(relation -> relation.target().table().equals(model.table()))
        .map(
            relation ->
                relation.type() == Relation.Type.BELONGS_TO
                    ? new SelfReference(relation.ownKey(), in(model, relation.targetKey()))
                    : new SelfReference(in(model, relation.targetKey()), relation.ownKey()))
        .filter(reference -> reference.foreign.size() == reference.key.size())
        .distinct()
        .toList();
  }

  /** The parts that can be null for a while, which is enough to refer to nothing. */
  List<Property> nullable(Model<?> model) {
    return foreign.stream()
        .filter(part -> !part.column().required() && part.role() == Property.Role.PLAIN)
        .filter(part -> !model.key().contains(part) && !key.contains(part))
        .toList();
  }

  /** The target may be another class of the table, with properties of its own. */
  private static List<Property> in(Model<?> model, List<Property> others) {
    return others.stream()
        .flatMap(
            other ->
                model.properties().stream()
                    .filter(own -> own.column().name().equals(other.column().name())))
        .toList();
  }
}
