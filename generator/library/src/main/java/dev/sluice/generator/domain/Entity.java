package dev.sluice.generator.domain;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A class and its table. A source fills it in, and the writers only read it. */
public final class Entity {
  /** The JVM allows a constructor 255 slots, and a method handle needs some of them. */
  public static final int MOST_SLOTS = 250;

  /** An index, or with {@code unique} an alternate key. */
  public record Indexed(List<Attribute> attributes, boolean unique) {}

  public final String name;
  public final ClassName type;
  public final List<Attribute> attributes = new ArrayList<>();
  public final List<Association> associations = new ArrayList<>();
  public final List<Attribute> key = new ArrayList<>();
  public final List<Indexed> indexes = new ArrayList<>();
  public final List<Entity> subclasses = new ArrayList<>();
  public final List<TypeName> interfaces = new ArrayList<>();
  public final List<Behaviour> behaviours = new ArrayList<>();
  public TableName table;
  public String discriminator;
  public boolean view;
  public boolean concrete = true;

  /** Whether the user has the class, so that only its mapping is written. */
  public boolean existing;

  public @Nullable Entity parent;
  public @Nullable String tablespace;
  public @Nullable String comment;

  public Entity(String name, ClassName type) {
    this.name = name;
    this.type = type;
    this.discriminator = Words.snake(name);
    this.table = new TableName(null, discriminator);
  }

  /** The class that has the table and the primary key. */
  public Entity root() {
    return parent == null ? this : parent.root();
  }

  /** The classes from the root down to this one. */
  public List<Entity> lineage() {
    return parent == null
        ? List.of(this)
        : Stream.concat(parent.lineage().stream(), Stream.of(this)).toList();
  }

  /** This class and all beneath it. */
  public Stream<Entity> family() {
    return Stream.concat(Stream.of(this), subclasses.stream().flatMap(Entity::family));
  }

  public boolean isInHierarchy() {
    return parent != null || !subclasses.isEmpty();
  }

  public List<Attribute> allAttributes() {
    return inherited(each -> each.attributes);
  }

  public List<Association> allAssociations() {
    return inherited(each -> each.associations);
  }

  public List<Indexed> allIndexes() {
    return inherited(each -> each.indexes);
  }

  /** The primary key in the order of the components, which is the order that Sluice gives it. */
  public List<Attribute> primaryKey() {
    return root().attributes.stream().filter(root().key::contains).toList();
  }

  public Optional<Attribute> attribute(String property) {
    return allAttributes().stream().filter(each -> each.name.equals(property)).findFirst();
  }

  /** The column that tells the classes of a hierarchy apart. */
  public String discriminatorColumn() {
    Scope columns = Scope.exact();
    root()
        .family()
        .flatMap(each -> each.attributes.stream())
        .forEach(each -> columns.add(each.column));
    return columns.claim("type", "kind");
  }

  /** How much of a constructor its components take. */
  public int slots() {
    return allAssociations().size()
        + allAttributes().stream()
            .mapToInt(
                each ->
                    each.declared().equals(TypeName.LONG) || each.declared().equals(TypeName.DOUBLE)
                        ? 2
                        : 1)
            .sum();
  }

  private <T> List<T> inherited(Function<Entity, List<T>> own) {
    return lineage().stream().flatMap(each -> own.apply(each).stream()).toList();
  }
}
