package dev.sluice.documents.internal.records;

import static java.util.stream.Collectors.joining;

import dev.sluice.documents.DocumentException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model as the fields of a record: what they are called, and which must have a value. */
public final class Fields<T> {
  private static final Pattern NOT_IN_A_NAME = Pattern.compile("[^\\p{L}\\p{N}]");

  private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}\\s_.-]*");

  public final Model<T> model;
  private final Map<Property, String> renamed;
  private final Map<String, Property> exact = new HashMap<>();
  private final Map<String, Property> loose = new HashMap<>();
  private final @Nullable Object[] defaults;
  private final int[] required;

  public Fields(Model<T> model, Map<Property, String> renamed) {
    this.model = model;
    this.renamed = renamed;
    all().forEach(property -> exact.put(name(property), property));
    Set<String> shared = new HashSet<>();
    for (Property property : all()) {
      for (String name : List.of(name(property), renamed.getOrDefault(property, property.name()))) {
        Property other = loose.put(simplify(name), property);
        if (other != null && !other.equals(property)) {
          shared.add(simplify(name));
        }
      }
    }
    loose.keySet().removeAll(shared);
    loose.remove("");
    defaults = all().stream().map(Fields::defaultOf).toArray();
    required =
        all().stream()
            .filter(property -> property.column().required() && !isFilledLater(property))
            .mapToInt(Property::index)
            .toArray();
  }

  public Fields<T> rename(String property, String name) {
    Map<Property, String> names = new HashMap<>(renamed);
    names.put(model.property(property), name);
    return new Fields<>(model, names);
  }

  public List<Property> all() {
    return model.properties();
  }

  public String name(Property property) {
    return renamed.getOrDefault(property, property.column().name());
  }

  public List<String> names() {
    return all().stream().map(this::name).toList();
  }

  /** The property that a name means, whatever its case, spacing and punctuation. */
  public @Nullable Property find(String name) {
    Property property = exact.get(name);
    return property != null ? property : loose.get(simplify(name));
  }

  /** Whether some property's name could start with these words. */
  public boolean anyStartsWith(String words) {
    String start = simplify(words);
    return Stream.concat(loose.keySet().stream(), exact.keySet().stream().map(Fields::simplify))
        .anyMatch(name -> name.startsWith(start));
  }

  public FieldSurvey newSurvey() {
    return new FieldSurvey(all().stream().map(Property::name).toList());
  }

  public boolean isExact(String name) {
    return exact.containsKey(name);
  }

  /** Whether a name is exact, or at least has no marks but those that part words. */
  public boolean isPlain(String name) {
    return exact.containsKey(name) || PLAIN.matcher(name).matches();
  }

  /** Whether Sluice or the database gives it its value, as a rule. */
  public boolean isSupplied(Property property) {
    return !property.declaredType().isPrimitive()
        && (property.role() != Property.Role.PLAIN
            || model.generatedKey().equals(Optional.of(property))
            || (!model.key().contains(property) && model.filledWhenNull().contains(property)));
  }

  /** Whether no document needs to name it. */
  public boolean isOptional(Property property) {
    return isFilledLater(property) || defaults[property.index()] != null;
  }

  /** The stored values of a record that names no field. */
  public @Nullable Object[] newRow() {
    return defaults.clone();
  }

  /** The object, or an error that blames a field. {@code columns} has each property's place. */
  public T build(@Nullable Object[] stored, long line, int[] columns) {
    for (int index : required) {
      if (stored[index] == null) {
        throw new DocumentException(line, columns[index], name(all().get(index)), "a value");
      }
    }
    try {
      return model.build(stored, null);
    } catch (SluiceException e) {
      throw blame(stored, line, columns, e);
    }
  }

  private DocumentException blame(
      @Nullable Object[] stored, long line, int[] columns, SluiceException cause) {
    for (Property property : all()) {
      Object value = stored[property.index()];
      try {
        property.load(value);
      } catch (SluiceException e) {
        if (Objects.equals(e.getMessage(), cause.getMessage())) {
          String expected = value == null ? "a value" : describe(property);
          return new DocumentException(
              line, columns[property.index()], name(property), expected, e);
        }
      }
    }
    return new DocumentException(
        line, 0, null, "a valid " + model + ". " + cause.getMessage(), cause);
  }

  private static String describe(Property property) {
    Class<?> type = property.valueType().javaType();
    return type.isEnum()
        ? Stream.of(type.getEnumConstants())
            .map(constant -> String.valueOf(property.store(constant)))
            .collect(joining(", ", "one of ", ""))
        : "a value of type " + type.getSimpleName();
  }

  private boolean isFilledLater(Property property) {
    return isSupplied(property)
        || (!property.declaredType().isPrimitive() && property.column().defaultSql() != null);
  }

  private static @Nullable Object defaultOf(Property property) {
    String text = property.column().defaultValue();
    return text == null ? null : property.type().kind().parse(text);
  }

  private static String simplify(String name) {
    return NOT_IN_A_NAME
        .matcher(Normalizer.normalize(name, Normalizer.Form.NFKC))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }
}
