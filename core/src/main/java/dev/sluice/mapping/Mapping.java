package dev.sluice.mapping;

import dev.sluice.mapping.internal.members.PropertyName;
import dev.sluice.mapping.internal.model.Declaration;
import dev.sluice.mapping.internal.model.DeclaredMember;
import java.util.List;
import java.util.function.Consumer;

/**
 * A class's mapping in code, for a class that cannot be annotated. It overrides annotations and
 * convention, and leaves what it does not mention to them. Immutable: each method returns a copy.
 *
 * @param <T> the mapped class
 */
public final class Mapping<T> {
  private final Class<T> type;
  final Consumer<Declaration> overrides;

  private Mapping(Class<T> type, Consumer<Declaration> overrides) {
    this.type = type;
    this.overrides = overrides;
  }

  /** The mapping that annotations and convention give. */
  public static <T> Mapping<T> of(Class<T> type) {
    return new Mapping<>(type, declaration -> {});
  }

  /** The mapped class. */
  public Class<T> type() {
    return type;
  }

  /** Names the table. */
  public Mapping<T> table(String name) {
    return and(declaration -> declaration.table = name);
  }

  /** Names the table's schema. */
  public Mapping<T> schema(String name) {
    return and(declaration -> declaration.schema = name);
  }

  /** Says that the table is a view, which {@code schema().create} leaves alone. */
  public Mapping<T> view() {
    return and(declaration -> declaration.view = true);
  }

  /** As {@link Table#comment}. */
  public Mapping<T> comment(String text) {
    return and(declaration -> declaration.comment = text);
  }

  /** As {@link Table#formerly}. */
  public Mapping<T> formerly(String name) {
    return and(declaration -> declaration.formerName = name);
  }

  /** Makes these properties the key. With none, the table has no key. */
  public Mapping<T> key(String... properties) {
    List<String> key = List.of(properties);
    return and(declaration -> declaration.key = key);
  }

  /** Stores these properties and no others. */
  public Mapping<T> only(String... properties) {
    List<String> only = List.of(properties);
    return and(declaration -> declaration.only = only);
  }

  /** Adds an index. */
  public Mapping<T> index(String... properties) {
    Declaration.IndexOf index = new Declaration.IndexOf(List.of(properties), false);
    return and(declaration -> declaration.indexes.add(index));
  }

  /** Adds an alternate key. */
  public Mapping<T> unique(String... properties) {
    Declaration.IndexOf index = new Declaration.IndexOf(List.of(properties), true);
    return and(declaration -> declaration.indexes.add(index));
  }

  /** As {@link Inheritance}. */
  public Mapping<T> inheritance(String discriminatorColumn, Class<?>... subtypes) {
    List<Class<?>> classes = List.of(subtypes);
    return and(
        declaration -> {
          declaration.discriminatorColumn = discriminatorColumn;
          declaration.subtypes = classes;
        });
  }

  /** As {@link Discriminator}. */
  public Mapping<T> discriminator(String value) {
    return and(declaration -> declaration.discriminator = value);
  }

  /** Describes one property. */
  public Mapping<T> property(Getter<T, ?> getter, Consumer<PropertyOptions> options) {
    return property(PropertyName.of(getter).name(), options);
  }

  /** Describes one property by name. One within an embedded value reads {@code address.city}. */
  public Mapping<T> property(String name, Consumer<PropertyOptions> options) {
    Consumer<DeclaredMember> override = declared -> options.accept(new PropertyOptions(declared));
    return and(declaration -> declaration.properties.merge(name, override, Consumer::andThen));
  }

  private Mapping<T> and(Consumer<Declaration> override) {
    return new Mapping<>(type, overrides.andThen(override));
  }
}
