package dev.sluice.mapping;

import java.lang.annotation.Annotation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Mapping} can say about a relation. Each method mirrors part of an annotation. */
public final class RelationOptions {
  private final Relation.Type type;
  private boolean owned;
  List<String> by = List.of();
  List<String> references = List.of();
  String linkTable = "";

  RelationOptions(Relation.Type type) {
    this.type = type;
    this.owned = type == Relation.Type.HAS_MANY || type == Relation.Type.HAS_ONE;
  }

  /** Names the properties of the foreign key. */
  public RelationOptions by(String... properties) {
    by = List.of(properties);
    return this;
  }

  /** Names the alternate key that the foreign key holds. */
  public RelationOptions references(String... properties) {
    references = List.of(properties);
    return this;
  }

  /**
   * Says that the children exist without this object, so that tree writes change only their links.
   */
  public RelationOptions notOwned() {
    owned = false;
    return this;
  }

  /** Names the link table of a many-to-many, and its columns for this side and the other. */
  public RelationOptions through(String table, List<String> from, List<String> to) {
    linkTable = table;
    by = List.copyOf(from);
    references = List.copyOf(to);
    return this;
  }

  Relation.Type type() {
    return type;
  }

  boolean owned() {
    return owned;
  }

  /** What an annotation says, if it declares a relation. */
  static @Nullable RelationOptions of(Annotation annotation) {
    if (annotation instanceof HasMany many) {
      return children(Relation.Type.HAS_MANY, many.owned())
          .by(many.value())
          .references(many.references());
    } else if (annotation instanceof HasOne one) {
      return children(Relation.Type.HAS_ONE, one.owned())
          .by(one.value())
          .references(one.references());
    } else if (annotation instanceof BelongsTo parent) {
      return new RelationOptions(Relation.Type.BELONGS_TO)
          .by(parent.value())
          .references(parent.references());
    } else if (annotation instanceof ManyToMany linked) {
      return new RelationOptions(Relation.Type.MANY_TO_MANY)
          .through(linked.value(), List.of(linked.from()), List.of(linked.to()));
    }
    return null;
  }

  private static RelationOptions children(Relation.Type type, boolean owned) {
    return owned ? new RelationOptions(type) : new RelationOptions(type).notOwned();
  }
}
