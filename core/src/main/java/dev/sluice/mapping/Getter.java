package dev.sluice.mapping;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A method reference that names a property, such as {@code Track::name} or {@code Person::getName}.
 * It is serializable only so that its name can be read; nothing is ever serialized.
 *
 * @param <T> the class
 * @param <V> the property's type
 */
@FunctionalInterface
public interface Getter<T, V> extends Serializable {
  /** The property's value. */
  @Nullable V get(T object);
}
