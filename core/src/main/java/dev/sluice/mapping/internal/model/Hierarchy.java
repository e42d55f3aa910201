package dev.sluice.mapping.internal.model;

import static dev.sluice.mapping.internal.Internals.ACCESS;
import static java.util.Objects.requireNonNull;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The classes that share one table. The model of any class in it has the properties of all the
 * concrete classes beneath it, and last the discriminator.
 */
public final class Hierarchy implements Assembly {
  /** A concrete class, and where each of its properties lies in the shared row. */
  private record Variant(String value, Model<?> model, List<Integer> positions) {}

  private final Class<?> root;
  private final String column;
  private final Map<String, Variant> byValue = new LinkedHashMap<>();
  private final Map<Class<?>, Variant> byClass = new HashMap<>();
  private final List<Property> properties = new ArrayList<>();

  private Hierarchy(Class<?> root, String column) {
    this.root = root;
    this.column = column;
  }

  /** The model of {@code type}, which is {@code root} or lies beneath it. */
  public static <T> Model<T> model(Class<T> type, Class<?> root, Mappings mappings) {
    Declaration shared = ACCESS.declarationsOf(mappings).of(root);
    Hierarchy hierarchy = new Hierarchy(root, requireNonNull(shared.discriminatorColumn));
    Set<Class<?>> classes = new LinkedHashSet<>();
    Stream.concat(Stream.of(root), shared.subtypes.stream())
        .forEach(each -> addConcrete(each, classes));
    classes.removeIf(each -> !type.isAssignableFrom(each));
    if (classes.isEmpty()) {
      throw new MappingException(
          type.getSimpleName()
              + " has no class in the hierarchy of "
              + root.getSimpleName()
              + ". Seal it, or list the classes as its subtypes.");
    }
    classes.forEach(
        each -> hierarchy.add(each, ACCESS.declarationsOf(mappings).of(each), shared, mappings));
    return hierarchy.union(type, shared, mappings);
  }

  @Override
  public Object build(@Nullable Object[] row, @Nullable Object original) {
    Variant variant = byValue.get(String.valueOf(row[properties.size() - 1]));
    if (variant == null) {
      throw new MappingException(
          "A row's column %s names none of the classes of %s, which are %s. Add the class, or give one that @Discriminator."
              .formatted(column, root.getSimpleName(), byValue.keySet()));
    }
    return ACCESS
        .partsOf(variant.model)
        .assembly()
        .build(
            variant.positions.stream().map(position -> row[position]).toArray(),
            variant.model.type().isInstance(original) ? original : null);
  }

  @Override
  public Layout layoutOf(Object object) {
    return ACCESS.partsOf(variantOf(object).model).assembly().layoutOf(object);
  }

  private static void addConcrete(Class<?> type, Set<Class<?>> classes) {
    if (!Modifier.isAbstract(type.getModifiers())) {
      classes.add(type);
    }
    Stream.ofNullable(type.getPermittedSubclasses())
        .flatMap(Stream::of)
        .forEach(subclass -> addConcrete(subclass, classes));
  }

  private void add(Class<?> type, Declaration own, Declaration shared, Mappings mappings) {
    Model<?> model = new ModelBuilder<>(type, own.within(shared), mappings, null).build();
    Variant variant = new Variant(own.discriminator, model, new ArrayList<>());
    Variant other = byValue.put(variant.value, variant);
    if (other != null) {
      throw new MappingException(
          other.model
              + " and "
              + model
              + " have the same discriminator. Give one another with @Discriminator.");
    }
    byClass.put(type, variant);
  }

  private <T> Model<T> union(Class<T> type, Declaration shared, Mappings mappings) {
    Map<String, Map<Class<?>, Property>> byName = new LinkedHashMap<>();
    for (Variant variant : byValue.values()) {
      variant
          .model
          .properties()
          .forEach(
              own ->
                  byName
                      .computeIfAbsent(own.name(), name -> new LinkedHashMap<>())
                      .put(variant.model.type(), own));
      variant
          .model
          .properties()
          .forEach(own -> variant.positions.add(List.copyOf(byName.keySet()).indexOf(own.name())));
    }
    byName.values().forEach(parts -> properties.add(shared(type, parts)));
    Property discriminator =
        PropertyParts.ofStored(
            properties.size(),
            type.getSimpleName(),
            Columns.required(column, ColumnType.of(SqlType.of(Kind.TEXT))),
            object -> variantOf(object).value);
    properties.add(discriminator);

    List<Model<?>> models = byValue.values().stream().<Model<?>>map(Variant::model).toList();
    List<List<Property>> keys =
        models.stream().map(model -> inUnion(model, model.key())).distinct().toList();
    List<Model.Indexed> indexes =
        models.stream()
            .flatMap(
                model ->
                    model.indexes().stream()
                        .map(
                            index ->
                                new Model.Indexed(
                                    inUnion(model, index.properties()), index.unique())))
            .distinct()
            .toList();
    List<String> faults = new ArrayList<>(ModelRules.faults(properties, keys.get(0), indexes));
    if (keys.size() > 1) {
      faults.add("Its classes have different keys: " + keys + ".");
    }
    List<RelationSpec> relations =
        models.stream().flatMap(model -> ACCESS.partsOf(model).relations().stream()).toList();
    relations.stream()
        .map(relation -> relation.member().name())
        .filter(byName::containsKey)
        .distinct()
        .forEach(
            name ->
                faults.add(
                    name + " is a relation in one class and a column in another. Rename one."));
    models.forEach(model -> requireAlternateKeys(model, indexes, faults));
    ModelRules.requireNone(type, faults);
    Model.Subset subset =
        type == root ? null : new Model.Subset(root, discriminator, List.copyOf(byValue.keySet()));
    return ACCESS.model(
        type,
        new ModelParts(shared.spec(), properties, keys.get(0), indexes, relations, subset, this),
        mappings);
  }

  /**
   * One column for the like-named properties of several classes; rows of the others leave it null.
   */
  private Property shared(Class<?> type, Map<Class<?>, Property> parts) {
    Property first = parts.values().iterator().next();
    boolean everywhere = parts.size() == byValue.size();
    for (Property part : parts.values()) {
      if (!part.column().name().equals(first.column().name())
          || part.valueType().javaType() != first.valueType().javaType()
          || !part.type().equals(first.type())
          || part.role() != first.role()) {
        throw new MappingException(
            first
                + " and "
                + part
                + " share a name, so they must have one type, column and role. Rename one.");
      } else if (!definition(part).equals(definition(first))) {
        throw new MappingException(
            "%s and %s share the column %s, but differ in its length, precision, scale, default, expression, comment or former name. Declare it alike in both, or once on their common accessor, or rename one."
                .formatted(first, part, first.column().name()));
      } else if (!everywhere && part.role() == Property.Role.VERSION) {
        throw new MappingException(
            part + " is a version, which every class of a hierarchy must then have.");
      }
    }
    boolean required =
        everywhere && parts.values().stream().allMatch(part -> part.column().required());
    return ACCESS
        .partsOf(first)
        .sharedAs(
            properties.size(),
            type.getSimpleName(),
            required,
            object -> parts.get(variantOf(object).model.type()));
  }

  /** The shared column is required only if every class requires it, so they may differ in that. */
  private static List<Object> definition(Property property) {
    return List.of(
        Columns.required(property.column(), false),
        ACCESS.partsOf(property).traits().contains(PropertyParts.Trait.DEFAULT_WHEN_NULL));
  }

  /** An alternate key holds for every row that fills its columns, whichever class declared it. */
  private void requireAlternateKeys(Model<?> model, List<Model.Indexed> all, List<String> faults) {
    List<Property> filled = inUnion(model, model.properties());
    List<List<Property>> own = model.uniqueKeys().stream().map(key -> inUnion(model, key)).toList();
    for (Model.Indexed index : all) {
      if (index.unique()
          && filled.containsAll(index.properties())
          && own.stream().noneMatch(index.properties()::containsAll)) {
        faults.add(
            "%s is unique in another class, but not in %s, which shares the column. Make it unique in both, or rename one."
                .formatted(index.properties(), model));
      }
    }
  }

  private List<Property> inUnion(Model<?> model, List<Property> own) {
    return own.stream()
        .map(
            property ->
                properties.get(
                    requireNonNull(byClass.get(model.type())).positions.get(property.index())))
        .toList();
  }

  private Variant variantOf(Object object) {
    Variant variant = byClass.get(object.getClass());
    if (variant == null) {
      throw new MappingException(
          object.getClass().getName()
              + " is not among the classes of "
              + root.getSimpleName()
              + ". List it as one of the subtypes.");
    }
    return variant;
  }
}
