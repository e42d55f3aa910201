package dev.sluice.mapping.internal.model;

import static dev.sluice.mapping.internal.Internals.ACCESS;

import dev.sluice.mapping.Relation;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the relations of a model must satisfy together. */
public final class RelationRules {
  private RelationRules() {}

  /** The faults of each pair. In a hierarchy, each class that has a relation gives it once. */
  public static List<String> faults(List<Relation> relations) {
    List<String> faults = new ArrayList<>();
    for (int i = 0; i < relations.size(); i++) {
      for (Relation other : relations.subList(i + 1, relations.size())) {
        fault(relations.get(i), other).ifPresent(faults::add);
      }
    }
    return faults;
  }

  private static Optional<String> fault(Relation one, Relation other) {
    if (one.name().equals(other.name())) {
      return meaning(one).equals(meaning(other))
          ? Optional.empty()
          : Optional.of(
              "%s and %s declare the relation %s differently. Declare it alike, with one foreign key, or rename one."
                  .formatted(declarer(one), declarer(other), one.name()));
    } else if (specOf(one).declaredIn() != specOf(other).declaredIn()) {
      return Optional.empty();
    } else if (shareLinks(one, other)) {
      return Optional.of(
          "%s and %s would share the link table %s. Give each its own, as in @ManyToMany(\"%s\"), or swap from and to if one is the other's way back."
              .formatted(one, other, linkTable(one), Declaration.snakeCase(other.name())));
    } else if (fallOnOneKey(one, other)) {
      return Optional.of(
          "%s and %s would both use the foreign key %s. Name the foreign key of each in its annotation, even if it is the same."
              .formatted(
                  one,
                  other,
                  one.type() == Relation.Type.BELONGS_TO ? one.ownKey() : one.targetKey()));
    }
    return Optional.empty();
  }

  private static boolean shareLinks(Relation one, Relation other) {
    return one.link().isPresent()
        && other.link().isPresent()
        && linkTable(one).equals(linkTable(other))
        && !(one.mirrors(other) && other.mirrors(one));
  }

  /** Two classes of which neither is the other's subtype tell the relations apart. */
  private static boolean fallOnOneKey(Relation one, Relation other) {
    Class<?> target = one.target().type();
    Class<?> otherTarget = other.target().type();
    return one.link().isEmpty()
        && other.link().isEmpty()
        && (specOf(one).options().by.isEmpty() || specOf(other).options().by.isEmpty())
        && (target.isAssignableFrom(otherTarget) || otherTarget.isAssignableFrom(target))
        && (one.type() == Relation.Type.BELONGS_TO) == (other.type() == Relation.Type.BELONGS_TO)
        && (one.type() == Relation.Type.BELONGS_TO
            ? one.ownKey().equals(other.ownKey())
            : Columns.names(one.targetKey()).equals(Columns.names(other.targetKey())));
  }

  private static List<Object> meaning(Relation relation) {
    return List.of(
        relation.type(),
        relation.isOwned(),
        relation.target().type(),
        relation.ownKey(),
        relation.targetKey(),
        relation
            .link()
            .map(link -> List.of(link.model().table(), Columns.names(link.model().properties()))));
  }

  private static TableName linkTable(Relation relation) {
    return relation.link().orElseThrow().model().table();
  }

  private static String declarer(Relation relation) {
    return specOf(relation).declaredIn().getSimpleName();
  }

  private static RelationSpec specOf(Relation relation) {
    return ACCESS.partsOf(relation).spec();
  }
}
