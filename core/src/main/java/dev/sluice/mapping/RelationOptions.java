package dev.sluice.mapping;

import dev.sluice.mapping.internal.model.DeclaredRelation;
import java.util.List;

/** What a {@link Mapping} can say about a relation. Each method mirrors part of an annotation. */
public final class RelationOptions {
  private final DeclaredRelation declared;

  RelationOptions(DeclaredRelation declared) {
    this.declared = declared;
  }

  /** Names the properties of the foreign key. */
  public RelationOptions by(String... properties) {
    declared.by = List.of(properties);
    return this;
  }

  /** Names the alternate key that the foreign key holds. */
  public RelationOptions references(String... properties) {
    declared.references = List.of(properties);
    return this;
  }

  /**
   * Says that the children exist without this object, so that tree writes change only their links.
   */
  public RelationOptions notOwned() {
    declared.owned = false;
    return this;
  }

  /** Names the link table of a many-to-many, and its columns for this side and the other. */
  public RelationOptions through(String table, List<String> from, List<String> to) {
    declared.linkTable = table;
    declared.by = List.copyOf(from);
    declared.references = List.copyOf(to);
    return this;
  }
}
