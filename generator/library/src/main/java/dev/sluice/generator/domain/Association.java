package dev.sluice.generator.domain;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import dev.sluice.mapping.Relation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A property that holds related objects: one direction of a foreign key or of a link table.
 *
 * @param foreign the attributes that refer, which are the child's; none for a many-to-many
 * @param referred the attributes that they refer to
 * @param mandatory whether there must be a related object
 */
public record Association(
    String name,
    Relation.Type type,
    Entity target,
    List<Attribute> foreign,
    List<Attribute> referred,
    boolean owned,
    boolean mandatory,
    @Nullable Link link,
    @Nullable String comment) {
  /** A link table, with its columns for this side and for the other. */
  public record Link(String table, List<String> from, List<String> to) {
    /** The columns that convention gives to one side. */
    public static List<String> conventional(Entity side) {
      String prefix = side.root().table.name() + "_";
      return side.primaryKey().stream()
          .map(part -> part.column.startsWith(prefix) ? part.column : prefix + part.column)
          .toList();
    }

    public Link reversed() {
      return new Link(table, to, from);
    }
  }

  public static Association manyToMany(
      String name, Entity target, Link link, @Nullable String comment) {
    return new Association(
        name,
        Relation.Type.MANY_TO_MANY,
        target,
        List.of(),
        List.of(),
        false,
        false,
        link,
        comment);
  }

  public boolean isToMany() {
    return type == Relation.Type.HAS_MANY || type == Relation.Type.MANY_TO_MANY;
  }

  public boolean isBelongsTo() {
    return type == Relation.Type.BELONGS_TO;
  }

  public TypeName declared() {
    return isToMany()
        ? ParameterizedTypeName.get(ClassName.get(List.class), target.type)
        : target.type;
  }
}
