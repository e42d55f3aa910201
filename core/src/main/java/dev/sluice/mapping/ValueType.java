package dev.sluice.mapping;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.seal.Seal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How one Java type is stored: its SQL type, and the conversion each way. */
public final class ValueType {
  private final Class<?> javaType;
  private final SqlType sqlType;
  private final Function<Object, Object> store;
  private final Function<Object, @Nullable Object> load;

  ValueType(
      Class<?> javaType,
      SqlType sqlType,
      Function<Object, Object> store,
      Function<Object, @Nullable Object> load) {
    this.javaType = javaType;
    this.sqlType = sqlType;
    this.store = store;
    this.load = load;
  }

  /** The Java type, boxed. */
  public Class<?> javaType() {
    return javaType;
  }

  /** What the database holds. */
  public SqlType sqlType() {
    return sqlType;
  }

  /**
   * Converts for the database, or throws an {@link InvalidInputException} that names {@code
   * subject}.
   */
  public @Nullable Object store(@Nullable Object value, String subject) {
    try {
      return value == null ? null : store.apply(value);
    } catch (RuntimeException e) {
      throw new InvalidInputException(
          "%s is of type %s, but the value given %s."
              .formatted(subject, javaType.getSimpleName(), Misfit.reason(e)),
          e);
    } catch (Error e) {
      throw Seal.signallable(e);
    }
  }

  /**
   * Converts from the database, or throws a {@link MappingException} that names {@code subject}.
   */
  public @Nullable Object load(@Nullable Object stored, String subject) {
    try {
      return stored == null ? null : load.apply(stored);
    } catch (RuntimeException e) {
      throw new MappingException(
          "%s is of type %s, but the stored value %s. Declare a type that holds it."
              .formatted(subject, javaType.getSimpleName(), Misfit.reason(e)),
          e);
    } catch (Error e) {
      throw Seal.signallable(e);
    }
  }

  /** This type, reached from {@code V} through two more conversions. */
  <V, S> ValueType via(
      Class<V> type, Class<S> stored, Function<V, S> down, Function<S, @Nullable V> up) {
    return new ValueType(
        type,
        sqlType,
        value -> {
          if (!type.isInstance(value)) {
            throw new Misfit("is of type " + value.getClass().getSimpleName());
          }
          return store.apply(down.apply(type.cast(value)));
        },
        value -> up.apply(stored.cast(load.apply(value))));
  }

  ValueType as(SqlType other) {
    return new ValueType(javaType, other, store, load);
  }

  @Nullable Object storeElement(@Nullable Object value) {
    return value == null ? null : store.apply(value);
  }

  @Nullable Object loadElement(@Nullable Object stored) {
    return stored == null ? null : load.apply(stored);
  }
}
