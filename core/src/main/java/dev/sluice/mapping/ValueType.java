package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.internal.values.Conversion;
import dev.sluice.mapping.internal.values.Misfit;
import dev.sluice.seal.Seal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How one Java type is stored: its SQL type, and the conversion each way. */
@Machinery
public final class ValueType {
  final Conversion conversion;
  private final Class<?> javaType;
  private final SqlType sqlType;
  private final Function<Object, Object> store;
  private final Function<Object, @Nullable Object> load;

  ValueType(Conversion conversion) {
    this.conversion = conversion;
    this.javaType = conversion.javaType();
    this.sqlType = conversion.sqlType();
    this.store = conversion.store();
    this.load = conversion.load();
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
}
