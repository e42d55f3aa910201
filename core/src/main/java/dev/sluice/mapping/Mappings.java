package dev.sluice.mapping;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.internal.members.Members;
import dev.sluice.mapping.internal.model.Declaration;
import dev.sluice.mapping.internal.model.Declarations;
import dev.sluice.mapping.internal.model.Hierarchy;
import dev.sluice.mapping.internal.model.ModelBuilder;
import dev.sluice.mapping.internal.model.ModelParts;
import dev.sluice.mapping.internal.values.ValueTypes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The mappings, converters and JSON codec of an application, and the models that follow from them.
 * Immutable and safe to share: each {@code with} returns a copy.
 */
public final class Mappings {
  private static final Mappings STANDARD = new Mappings(Map.of(), List.of(), Map.of(), null, null);

  private final Map<Class<?>, Converter<?, ?>> converters;
  private final @Nullable JsonCodec json;
  private final @Nullable Model<Object[]> rows;
  final Declarations declarations;
  private final Map<Class<?>, Model<?>> models = new ConcurrentHashMap<>();
  private final Map<Class<?>, Optional<ValueType>> values = new ConcurrentHashMap<>();

  private Mappings(
      Map<Class<?>, Consumer<Declaration>> inCode,
      List<AnnotationReader> readers,
      Map<Class<?>, Converter<?, ?>> converters,
      @Nullable JsonCodec json,
      @Nullable Model<Object[]> rows) {

    this.converters = converters;
    this.json = json;
    this.rows = rows;
    this.declarations = new Declarations(inCode, readers, new ValueTypes(converters, json));
  }

  /** Convention and annotations alone. */
  public static Mappings standard() {
    return STANDARD;
  }

  /** Adds the mapping of one class. */
  public Mappings with(Mapping<?> mapping) {
    return new Mappings(
        plus(declarations.inCode(), mapping.type(), mapping.overrides),
        declarations.readers(),
        converters,
        json,
        rows);
  }

  /**
   * Maps {@code Object[]} to a table that has no class, such as one found by inspecting the schema.
   * Each array holds the stored values of these columns, in order; {@code key} names those of the
   * primary key. It replaces any earlier mapping of {@code Object[]}.
   */
  public Mappings withRows(TableName table, List<ColumnSpec> columns, List<String> key) {
    return new Mappings(
        declarations.inCode(),
        declarations.readers(),
        converters,
        json,
        ModelParts.ofRows(table, columns, key));
  }

  /** Adds a converter for every property and parameter of its type. */
  public Mappings with(Converter<?, ?> converter) {
    return new Mappings(
        declarations.inCode(),
        declarations.readers(),
        plus(converters, Members.box(converter.type()), converter),
        json,
        rows);
  }

  /** Sets the codec of {@link Json} properties. */
  public Mappings with(JsonCodec codec) {
    return new Mappings(declarations.inCode(), declarations.readers(), converters, codec, rows);
  }

  /** Adds a reader of another library's annotations. */
  public Mappings withAnnotations(AnnotationReader reader) {
    List<AnnotationReader> readers =
        Stream.concat(declarations.readers().stream(), Stream.of(reader)).toList();
    return new Mappings(declarations.inCode(), readers, converters, json, rows);
  }

  /** The model of a class, or a {@link MappingException} that lists all of its faults. */
  @SuppressWarnings("unchecked") // Each model is filed under its own class.
  public <T> Model<T> model(Class<T> type) {
    Model<?> model = rows != null && type == Object[].class ? rows : models.get(type);
    if (model == null) {
      Model<?> built =
          declarations
              .rootOf(type)
              .map(root -> Hierarchy.model(type, root, this))
              .orElseGet(() -> new ModelBuilder<>(type, declarations.of(type), this, null).build());
      model = Objects.requireNonNullElse(models.putIfAbsent(type, built), built);
    }
    return (Model<T>) model;
  }

  /** How a class is stored in one column, if it can be. */
  public Optional<ValueType> valueType(Class<?> type) {
    return values.computeIfAbsent(
        type, unknown -> Optional.ofNullable(declarations.valueTypes().find(unknown)));
  }

  private static <V> Map<Class<?>, V> plus(Map<Class<?>, V> map, Class<?> key, V value) {
    Map<Class<?>, V> copy = new HashMap<>(map);
    copy.put(key, value);
    return copy;
  }
}
