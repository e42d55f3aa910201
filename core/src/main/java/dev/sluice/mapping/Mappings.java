package dev.sluice.mapping;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.internal.Members;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The mappings, converters and JSON codec of an application, and the models that follow from them.
 * Immutable and safe to share: each {@code with} returns a copy.
 */
public final class Mappings {
  private static final Mappings STANDARD = new Mappings(Map.of(), Map.of(), null, null);

  private final Map<Class<?>, Mapping<?>> mappings;
  private final Map<Class<?>, Converter<?, ?>> converters;
  private final @Nullable JsonCodec json;
  private final @Nullable Model<Object[]> rows;
  private final ValueTypes valueTypes;
  private final Map<Class<?>, Model<?>> models = new ConcurrentHashMap<>();
  private final Map<Class<?>, Optional<ValueType>> values = new ConcurrentHashMap<>();

  private Mappings(
      Map<Class<?>, Mapping<?>> mappings,
      Map<Class<?>, Converter<?, ?>> converters,
      @Nullable JsonCodec json,
      @Nullable Model<Object[]> rows) {
    this.mappings = mappings;
    this.converters = converters;
    this.json = json;
    this.rows = rows;
    this.valueTypes = new ValueTypes(converters, json);
  }

  /** Convention and annotations alone. */
  public static Mappings standard() {
    return STANDARD;
  }

  /** Adds the mapping of one class. */
  public Mappings with(Mapping<?> mapping) {
    return new Mappings(plus(mappings, mapping.type(), mapping), converters, json, rows);
  }

  /**
   * Maps {@code Object[]} to a table that has no class, such as one found by inspecting the schema.
   * Each array holds the stored values of these columns, in order; {@code key} names those of the
   * primary key. It replaces any earlier mapping of {@code Object[]}.
   */
  public Mappings withRows(TableName table, List<ColumnSpec> columns, List<String> key) {
    return new Mappings(mappings, converters, json, Model.ofRows(table, columns, key));
  }

  /** Adds a converter for every property and parameter of its type. */
  public Mappings with(Converter<?, ?> converter) {
    return new Mappings(
        mappings, plus(converters, Members.box(converter.type()), converter), json, rows);
  }

  /** Sets the codec of {@link Json} properties. */
  public Mappings with(JsonCodec codec) {
    return new Mappings(mappings, converters, codec, rows);
  }

  /** The model of a class, or a {@link MappingException} that lists all of its faults. */
  @SuppressWarnings("unchecked") // Each model is filed under its own class.
  public <T> Model<T> model(Class<T> type) {
    Model<?> model = rows != null && type == Object[].class ? rows : models.get(type);
    if (model == null) {
      Model<?> built =
          rootOf(type)
              .map(root -> Hierarchy.model(type, root, this))
              .orElseGet(() -> new ModelBuilder<>(type, declaration(type), this, null).build());
      model = Objects.requireNonNullElse(models.putIfAbsent(type, built), built);
    }
    return (Model<T>) model;
  }

  /** How a class is stored in one column, if it can be. */
  public Optional<ValueType> valueType(Class<?> type) {
    return values.computeIfAbsent(type, unknown -> Optional.ofNullable(valueTypes.find(unknown)));
  }

  ValueTypes valueTypes() {
    return valueTypes;
  }

  Declaration declaration(Class<?> type) {
    return mappings.getOrDefault(type, Mapping.of(type)).declaration();
  }

  /** The nearest type at or above this one that declares a hierarchy. */
  Optional<Class<?>> rootOf(Class<?> type) {
    if (declaration(type).discriminatorColumn != null) {
      return Optional.of(type);
    }
    return Stream.<Class<?>>concat(
            Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(parent -> rootOf(parent).stream())
        .findFirst();
  }

  private static <V> Map<Class<?>, V> plus(Map<Class<?>, V> map, Class<?> key, V value) {
    Map<Class<?>, V> copy = new HashMap<>(map);
    copy.put(key, value);
    return copy;
  }
}
