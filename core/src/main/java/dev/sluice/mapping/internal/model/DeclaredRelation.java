package dev.sluice.mapping.internal.model;

import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.HasOne;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Relation;
import java.lang.annotation.Annotation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What has been said about a relation: by its annotation, or in code. */
public final class DeclaredRelation {
  public final Relation.Type type;
  public boolean owned;
  public List<String> by = List.of();
  public List<String> references = List.of();
  public String linkTable = "";

  public DeclaredRelation(Relation.Type type) {
    this.type = type;
    this.owned = type == Relation.Type.HAS_MANY || type == Relation.Type.HAS_ONE;
  }

  private DeclaredRelation(
      Relation.Type type, boolean owned, String[] by, String[] references, String linkTable) {
    this.type = type;
    this.owned = owned;
    this.by = List.of(by);
    this.references = List.of(references);
    this.linkTable = linkTable;
  }

  /** What an annotation says, if it declares a relation. */
  static @Nullable DeclaredRelation of(Annotation annotation) {
    if (annotation instanceof HasMany many) {
      return new DeclaredRelation(
          Relation.Type.HAS_MANY, many.owned(), many.value(), many.references(), "");
    } else if (annotation instanceof HasOne one) {
      return new DeclaredRelation(
          Relation.Type.HAS_ONE, one.owned(), one.value(), one.references(), "");
    } else if (annotation instanceof BelongsTo parent) {
      return new DeclaredRelation(
          Relation.Type.BELONGS_TO, false, parent.value(), parent.references(), "");
    } else if (annotation instanceof ManyToMany linked) {
      return new DeclaredRelation(
          Relation.Type.MANY_TO_MANY, false, linked.from(), linked.to(), linked.value());
    }
    return null;
  }
}
