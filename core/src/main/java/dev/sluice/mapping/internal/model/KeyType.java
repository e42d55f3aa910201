package dev.sluice.mapping.internal.model;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.members.Creator;
import dev.sluice.mapping.internal.members.Member;
import dev.sluice.mapping.internal.members.Members;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Converts between key objects and the stored values of a model's key columns.
 *
 * @param <K> the key's own type, a record for a composite key, or {@code Void} for none
 */
public final class KeyType<K> {
  private final Model<?> model;
  private final Class<K> type;
  private final List<Member> parts = new ArrayList<>();
  private final int[] positions;
  private final @Nullable Creator constructor;

  /** Checks that {@code type} suits the model's key, or throws a {@link MappingException}. */
  public KeyType(Model<?> model, Class<K> type) {
    this.model = model;
    this.type = Members.box(type);
    List<Property> key = model.key();
    positions = new int[key.size()];
    if (this.type == Void.class
        || (key.size() == 1 && key.get(0).valueType().javaType() == this.type)) {
      constructor = null;
      return;
    }
    List<Member> components = type.isRecord() ? Members.of(type) : List.of();
    for (Property property : key) {
      components.stream()
          .filter(part -> ("." + property.name()).endsWith("." + part.name()))
          .filter(part -> Members.box(part.type()) == property.valueType().javaType())
          .findFirst()
          .ifPresent(parts::add);
    }
    if (key.isEmpty()
        || parts.size() != key.size()
        || components.size() != key.size()
        || !parts.containsAll(components)) {
      throw mismatch();
    }
    Arrays.setAll(positions, i -> components.indexOf(parts.get(i)));
    constructor = new Creator(type, components);
  }

  /** The key's class, boxed. */
  public Class<K> type() {
    return type;
  }

  /** The stored values of a key, in the order of the model's key properties. */
  public Object[] store(K key) {
    requireKey();
    Object[] stored = new Object[positions.length];
    for (int i = 0; i < stored.length; i++) {
      Property property = model.key().get(i);
      Object value =
          property.store(constructor == null || key == null ? key : parts.get(i).get(key));
      if (value == null) {
        throw new InvalidInputException(
            property + " is null in the key given, so it addresses no row.");
      }
      stored[i] = value;
    }
    return stored;
  }

  /** The reverse of {@link #store}. */
  public K load(@Nullable Object[] stored) {
    requireKey();
    @Nullable Object[] values = new Object[positions.length];
    for (int i = 0; i < values.length; i++) {
      values[positions[i]] = model.key().get(i).load(stored[i]);
    }
    return type.cast(constructor == null ? values[0] : constructor.create(values));
  }

  /** Throws a {@link MappingException} unless rows can be addressed by this type. */
  public void requireKey() {
    if (type == Void.class) {
      throw mismatch();
    }
  }

  private MappingException mismatch() {
    List<Property> key = model.key();
    if (key.isEmpty()) {
      return new MappingException(
          model
              + " has no key. Name a property id or mark one with @Id; for a keyless table or view, use store("
              + model
              + ".class) and queries.");
    }
    String wanted =
        key.size() == 1
            ? key.get(0).valueType().javaType().getSimpleName()
            : key.stream()
                .map(
                    part ->
                        part.declaredType().getSimpleName()
                            + " "
                            + part.name().replaceFirst(".*\\.", ""))
                .collect(joining(", ", "a record of (", ")"));
    return new MappingException(
        "The key of %s is %s, but the store's key type is %s."
            .formatted(model, wanted, type.getSimpleName()));
  }
}
