package dev.sluice.mapping;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.sluice.annotation.Machinery;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.internal.members.PropertyName;
import dev.sluice.mapping.internal.model.Assembly;
import dev.sluice.mapping.internal.model.Declaration;
import dev.sluice.mapping.internal.model.ModelBuilder;
import dev.sluice.mapping.internal.model.ModelParts;
import dev.sluice.mapping.internal.model.ModelRules;
import dev.sluice.mapping.internal.model.ProjectedClass;
import dev.sluice.mapping.internal.model.PropertyParts;
import dev.sluice.mapping.internal.model.RelationRules;
import dev.sluice.mapping.internal.model.RelationSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A class as columns: what convention, annotations and its {@link Mapping} come to, checked and
 * ready for use. Dialects and document formats work from it.
 *
 * @param <T> the mapped class
 */
@Machinery
public final class Model<T> {
  /**
   * An index, or an alternate key.
   *
   * @param properties what it covers, in order
   * @param unique whether it is an alternate key
   */
  public record Indexed(List<Property> properties, boolean unique) {}

  /**
   * The rows of a hierarchy's table that belong to one of its subtypes.
   *
   * @param root the class that has the whole table
   * @param discriminator the column that tells rows apart
   * @param values what it holds in those rows
   */
  public record Subset(Class<?> root, Property discriminator, List<String> values) {}

  private final Class<T> type;
  final ModelParts parts;
  private final Assembly assembly;
  private final Mappings mappings;
  private final Map<String, Property> byName = new HashMap<>();
  private final Map<Class<?>, Model<?>> projections = new ConcurrentHashMap<>();
  private final Map<List<Object>, ProjectedClass> projected = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable List<Relation>> relations = new AtomicReference<>();

  Model(Class<T> type, ModelParts parts, Mappings mappings) {
    this.type = type;
    this.parts = parts;
    this.assembly = parts.assembly();
    this.mappings = mappings;
    parts.properties().forEach(property -> byName.put(property.name(), property));
  }

  /** The mapped class. */
  public Class<T> type() {
    return type;
  }

  /** Its table or view. */
  public TableName table() {
    return parts.table().name();
  }

  /** All that is declared about its table. */
  public TableSpec spec() {
    return parts.table();
  }

  /** The stored properties in declaration order, with embedded values spread out. */
  public List<Property> properties() {
    return parts.properties();
  }

  /** The properties of the primary key; empty if there is none. */
  public List<Property> key() {
    return parts.key();
  }

  /**
   * The part of the key that has an identity in a table that Sluice makes: a boxed integer or UUID
   * that is the whole key, or is marked as generated, or else is named {@code id}.
   */
  public Optional<Property> generatedKey() {
    List<Property> candidates =
        key().stream()
            .filter(
                part ->
                    ModelRules.canBeGenerated(part)
                        || (key().size() == 1 && ModelRules.isMarkedCounter(part)))
            .toList();
    return candidates.stream()
        .filter(
            part ->
                key().size() == 1 || part.parts.traits().contains(PropertyParts.Trait.GENERATED))
        .findFirst()
        .or(() -> candidates.stream().filter(part -> part.name().equals("id")).findFirst());
  }

  /** The properties that an insert leaves to the database where they are null. */
  public List<Property> filledWhenNull() {
    return properties().stream()
        .filter(
            property ->
                property.parts.traits().contains(PropertyParts.Trait.DEFAULT_WHEN_NULL)
                    || (key().contains(property)
                        && (ModelRules.canBeGenerated(property)
                            || (key().size() > 1
                                && property.role() == Property.Role.PLAIN
                                && !property.declaredType().isPrimitive()))))
        .toList();
  }

  /** The primary key, if there is one, and then the alternate keys. */
  public List<List<Property>> uniqueKeys() {
    return Stream.concat(
            Stream.of(key()), indexes().stream().filter(Indexed::unique).map(Indexed::properties))
        .filter(key -> !key.isEmpty())
        .toList();
  }

  /** The version property. */
  public Optional<Property> version() {
    return properties().stream()
        .filter(property -> property.role() == Property.Role.VERSION)
        .findFirst();
  }

  /** The indexes and alternate keys. */
  public List<Indexed> indexes() {
    return parts.indexes();
  }

  /** Which of the table's rows are this class's, if it is a subtype in a hierarchy. */
  public Optional<Subset> subset() {
    return Optional.ofNullable(parts.subset());
  }

  /**
   * The model that has all of the table's columns and rows: this one, or the root of its hierarchy.
   */
  public Model<?> root() {
    return parts.subset() == null ? this : mappings.model(parts.subset().root());
  }

  /** The relations, or a {@link MappingException} that lists all of their faults. */
  public List<Relation> relations() {
    return requireNonNull(
        relations.updateAndGet(known -> known != null ? known : resolveRelations()));
  }

  /** The relation of that name, or an {@link InvalidInputException} that lists the names. */
  public Relation relation(String name) {
    return relations().stream()
        .filter(relation -> relation.name().equals(name))
        .findFirst()
        .orElseThrow(() -> unknown("relation", name, relations().stream().map(Relation::name)));
  }

  /** The property of that name, or an {@link InvalidInputException} that lists the names. */
  public Property property(String name) {
    return findProperty(name).orElseThrow(() -> notAColumn(name));
  }

  /** The property of that name, or all those of the embedded value of that name. */
  public List<Property> propertiesUnder(String name) {
    List<Property> within =
        properties().stream().filter(property -> property.name().startsWith(name + ".")).toList();
    return within.isEmpty() ? List.of(property(name)) : within;
  }

  /** The property of that name, if there is one. */
  public Optional<Property> findProperty(String name) {
    Property exact = byName.get(name);
    if (exact != null) {
      return Optional.of(exact);
    }
    // The getter of a field named "URL" or "isOpen" spells it "uRL" or "open".
    return properties().stream()
        .filter(property -> PropertyName.ofAccessor(property.name()).equalsIgnoreCase(name))
        .findFirst();
  }

  /** The model of a smaller class whose properties are named, and stored, as some of these are. */
  @SuppressWarnings("unchecked") // Each projection is filed under its own class.
  public <R> Model<R> projection(Class<R> smaller) {
    return (Model<R>)
        projections.computeIfAbsent(
            smaller,
            unknown ->
                new ModelBuilder<>(
                        smaller, new Declaration(smaller, mappings.declarations), mappings, this)
                    .build());
  }

  /** An object's stored values, in property order. */
  public @Nullable Object[] stored(Object object) {
    return properties().stream().map(property -> property.storedIn(object)).toArray();
  }

  /**
   * Builds an object from stored values in property order. What is not stored, relations included,
   * is taken from {@code original}, or else left at its default.
   */
  public T build(@Nullable Object[] stored, @Nullable Object original) {
    try {
      return type.cast(assembly.build(stored, original));
    } catch (RuntimeException e) {
      throw Assembly.refusal(this, e);
    }
  }

  /** A copy of an object in which some relations, by name, have other values. */
  public T copy(Object object, Map<String, @Nullable Object> relationValues) {
    return type.cast(assembly.layoutOf(object).copy(object, relationValues));
  }

  /**
   * Makes {@code held} equal to {@code wanted} and gives it; a record cannot change, so gives
   * {@code wanted}.
   */
  public T assign(Object held, Object wanted) {
    return type.cast(
        held.getClass() == wanted.getClass()
            ? assembly.layoutOf(held).assign(held, wanted)
            : wanted);
  }

  /** The class's simple name. */
  @Override
  public String toString() {
    return type == Object[].class ? table().name() : type.getSimpleName();
  }

  ProjectedClass projected(Class<?> other, Set<String> given) {
    return projected.computeIfAbsent(
        List.of(other, Set.copyOf(given)),
        unknown -> new ProjectedClass(this, other, given, mappings));
  }

  private List<Relation> resolveRelations() {
    List<Relation> resolved = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    for (RelationSpec spec : parts.relations()) {
      try {
        resolved.add(spec.resolve(this, mappings));
      } catch (SluiceException e) {
        faults.add(this + "." + spec.member().name() + " " + e.getMessage());
      }
    }
    faults.addAll(RelationRules.faults(resolved));
    ModelRules.requireNone(type, faults.stream().distinct().toList());
    Set<String> names = new HashSet<>();
    return resolved.stream().filter(relation -> names.add(relation.name())).toList();
  }

  private InvalidInputException notAColumn(String name) {
    boolean related =
        parts.relations().stream().anyMatch(spec -> spec.member().name().equals(name));
    return related
            || properties().stream().anyMatch(property -> property.name().startsWith(name + "."))
        ? new InvalidInputException(
            "%s.%s is %s, which has no column of its own. Name one of its properties."
                .formatted(this, name, related ? "a relation" : "an embedded value"))
        : unknown("stored property", name, properties().stream().map(Property::name));
  }

  /** The name may come from a request, so only what a name can hold is echoed. */
  private InvalidInputException unknown(String what, String name, Stream<String> known) {
    String printable =
        name.substring(0, Math.min(name.length(), 64)).replaceAll("[^\\p{L}\\p{N}_.]", "?");
    return new InvalidInputException(
        "%s has no %s named '%s'. It has: %s."
            .formatted(this, what, printable, known.collect(joining(", "))));
  }
}
