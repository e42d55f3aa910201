package dev.sluice.mapping;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A class as columns: what convention, annotations and its {@link Mapping} come to, checked and
 * ready for use. Dialects and document formats work from it.
 *
 * @param <T> the mapped class
 */
public final class Model<T> {
  /**
   * An index, or an alternate key.
   *
   * @param properties what it covers, in order
   * @param unique whether it is an alternate key
   */
  public record Indexed(List<Property> properties, boolean unique) {}

  private final Class<T> type;
  private final TableName table;
  private final boolean view;
  private final List<Property> properties;
  private final List<Property> key;
  private final List<Indexed> indexes;
  private final Layout layout;
  private final ValueTypes valueTypes;
  private final Map<Class<?>, Model<?>> projections = new ConcurrentHashMap<>();
  private final Map<String, Property> byName = new HashMap<>();

  Model(
      Class<T> type,
      Declaration declaration,
      List<Property> properties,
      List<Property> key,
      List<Indexed> indexes,
      Layout layout,
      ValueTypes valueTypes) {
    this.valueTypes = valueTypes;
    this.type = type;
    this.table = new TableName(declaration.schema, declaration.table);
    this.view = declaration.view;
    this.properties = List.copyOf(properties);
    this.key = List.copyOf(key);
    this.indexes = List.copyOf(indexes);
    this.layout = layout;
    properties.forEach(property -> byName.put(property.name(), property));
  }

  /** The mapped class. */
  public Class<T> type() {
    return type;
  }

  /** Its table or view. */
  public TableName table() {
    return table;
  }

  /** Whether {@link #table} is a view. */
  public boolean isView() {
    return view;
  }

  /** The stored properties in declaration order, with embedded values spread out. */
  public List<Property> properties() {
    return properties;
  }

  /** The properties of the primary key; empty if there is none. */
  public List<Property> key() {
    return key;
  }

  /** The key that the database generates when it is null: a lone boxed integer or UUID. */
  public Optional<Property> generatedKey() {
    Set<Kind> generated = EnumSet.of(Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT, Kind.UUID);
    return key.stream()
        .filter(part -> key.size() == 1 && !part.declaredType().isPrimitive())
        .filter(part -> generated.contains(part.type().kind()))
        .findFirst();
  }

  /** The version property. */
  public Optional<Property> version() {
    return properties.stream()
        .filter(property -> property.role() == Property.Role.VERSION)
        .findFirst();
  }

  /** The indexes and alternate keys. */
  public List<Indexed> indexes() {
    return indexes;
  }

  /** The property of that name, or an {@link InvalidInputException} that lists the names. */
  public Property property(String name) {
    return findProperty(name)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "%s has no stored property named '%s'. It has: %s."
                        .formatted(
                            this,
                            printable(name),
                            properties.stream().map(Property::name).collect(joining(", ")))));
  }

  /** The property of that name, or all those of the embedded value of that name. */
  public List<Property> propertiesUnder(String name) {
    List<Property> within =
        properties.stream().filter(property -> property.name().startsWith(name + ".")).toList();
    return within.isEmpty() ? List.of(property(name)) : within;
  }

  /** The property of that name, if there is one. */
  public Optional<Property> findProperty(String name) {
    Property exact = byName.get(name);
    if (exact != null) {
      return Optional.of(exact);
    }
    // The getter of a field named "URL" or "isOpen" spells it "uRL" or "open".
    return properties.stream()
        .filter(property -> PropertyName.ofAccessor(property.name()).equalsIgnoreCase(name))
        .findFirst();
  }

  /** The model of a smaller class whose properties are named, and stored, as some of these are. */
  @SuppressWarnings("unchecked") // Each projection is filed under its own class.
  public <R> Model<R> projection(Class<R> smaller) {
    return (Model<R>)
        projections.computeIfAbsent(
            smaller, unknown -> new ModelBuilder<>(Mapping.of(smaller), valueTypes, this).build());
  }

  /**
   * Builds an object from stored values in property order. What is not stored is taken from {@code
   * original}, or else left at its default.
   */
  public T build(@Nullable Object[] stored, @Nullable T original) {
    try {
      return type.cast(layout.build(stored, original));
    } catch (SluiceException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new MappingException(
          "%s's constructor or a setter refused a row with %s; see the cause."
              .formatted(this, e.getClass().getSimpleName()),
          e);
    }
  }

  /** The class's simple name. */
  @Override
  public String toString() {
    return type.getSimpleName();
  }

  /** A field name may come from a request, so only what a name can hold is echoed. */
  private static String printable(String name) {
    return name.substring(0, Math.min(name.length(), 64)).replaceAll("[^\\p{L}\\p{N}_.]", "?");
  }
}
