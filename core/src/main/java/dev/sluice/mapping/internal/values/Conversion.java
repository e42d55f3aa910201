package dev.sluice.mapping.internal.values;

import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.ValueType;
import dev.sluice.mapping.internal.members.Containers;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link ValueType} is made of. Neither function is given null, and both may throw a {@link
 * Misfit}.
 *
 * @param element the Java type of each element, or of the value if it has none, beneath any
 *     converter
 */
public record Conversion(
    Class<?> javaType,
    Class<?> element,
    SqlType sqlType,
    Function<Object, Object> store,
    Function<Object, @Nullable Object> load) {

  /** The values of a kind, as they are. */
  static Conversion plain(Kind kind) {
    Function<Object, Object> coerce = value -> Coercion.to(kind, value);
    return switch (kind) {
      case INSTANT, DATE_TIME, TIME, DURATION ->
          new Conversion(
              kind.javaType(),
              kind.javaType(),
              SqlType.of(kind),
              value -> Coercion.toMicros(Coercion.to(kind, value)),
              value -> Coercion.restoreMax(Coercion.to(kind, value)));
      default -> new Conversion(kind.javaType(), kind.javaType(), SqlType.of(kind), coerce, coerce);
    };
  }

  /** This type, reached from {@code V} through two more conversions. */
  <V, S> Conversion via(
      Class<V> type, Class<S> stored, Function<V, S> down, Function<S, @Nullable V> up) {
    return new Conversion(
        type,
        element,
        sqlType,
        value -> {
          if (!type.isInstance(value)) {
            throw new Misfit("is of type " + value.getClass().getSimpleName());
          }
          return store.apply(down.apply(type.cast(value)));
        },
        value -> up.apply(stored.cast(load.apply(value))));
  }

  /** As the one that a converter may rest on. */
  Conversion builtIn() {
    return new Conversion(javaType, javaType, sqlType, store, load);
  }

  Conversion as(SqlType other) {
    return new Conversion(javaType, element, other, store, load);
  }

  /** An array, a list or a set of this type. */
  Conversion in(Class<?> container) {
    return new Conversion(
        container,
        element,
        sqlType.asArray(),
        this::storeAll,
        stored -> loadAll(container, stored));
  }

  private Object storeAll(Object value) {
    Object array = value instanceof Collection<?> collection ? collection.toArray() : value;
    @Nullable Object[] stored = new Object[Array.getLength(array)];
    for (int i = 0; i < stored.length; i++) {
      Object each = Array.get(array, i);
      stored[i] = each == null ? null : store.apply(each);
    }
    return stored;
  }

  private Object loadAll(Class<?> container, Object stored) {
    if (!(stored instanceof Object[] cells)) {
      throw new Misfit("is not an array");
    }
    Class<?> component = container.isArray() ? container.getComponentType() : Object.class;
    Object array = Array.newInstance(component, cells.length);
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] == null && component.isPrimitive()) {
        throw new Misfit("has a NULL element");
      }
      Array.set(array, i, cells[i] == null ? null : load.apply(cells[i]));
    }
    if (container.isArray()) {
      return array;
    }
    Collection<Object> elements = Containers.of(container, Arrays.asList((Object[]) array));
    if (elements.size() < cells.length) {
      throw new Misfit("has an element twice");
    }
    return elements;
  }
}
