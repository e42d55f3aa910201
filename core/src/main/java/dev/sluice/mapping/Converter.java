package dev.sluice.mapping;

import java.util.function.Function;

/**
 * Stores a type of your own as one that Sluice knows. Neither direction is ever given null.
 *
 * @param <V> the property's type
 * @param <S> the type that is stored
 */
public interface Converter<V, S> {
  /** The property's type. */
  Class<V> type();

  /** The type that is stored. */
  Class<S> storedType();

  /** Converts on the way to the database. */
  S store(V value);

  /** Converts on the way from the database. */
  V load(S stored);

  /** A converter made of two functions. */
  static <V, S> Converter<V, S> of(
      Class<V> type, Class<S> storedType, Function<V, S> store, Function<S, V> load) {
    return new Converter<>() {
      @Override
      public Class<V> type() {
        return type;
      }

      @Override
      public Class<S> storedType() {
        return storedType;
      }

      @Override
      public S store(V value) {
        return store.apply(value);
      }

      @Override
      public V load(S stored) {
        return load.apply(stored);
      }
    };
  }
}
