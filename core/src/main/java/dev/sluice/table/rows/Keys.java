package dev.sluice.table.rows;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stored values as keys of Java maps, equal when the database would call them equal. */
public final class Keys {
  private Keys() {}

  /** The values of those properties in an object. */
  public static @Nullable Object[] values(List<Property> properties, Object object) {
    @Nullable Object[] values = new Object[properties.size()];
    Arrays.setAll(values, i -> properties.get(i).storedIn(object));
    return values;
  }

  /** Whether a column's declaration rules out null. */
  public static boolean isRequired(Model<?> model, Property property) {
    return property.column().required() || model.key().contains(property);
  }

  /** Whether none is null, so that they can address a row. */
  public static boolean isWhole(@Nullable Object[] values) {
    return !Arrays.asList(values).contains(null);
  }

  /** Whether an object has a value for each of those properties. */
  public static boolean isWholeIn(List<Property> properties, Object object) {
    return isWhole(values(properties, object));
  }

  public static Object in(List<Property> properties, Object object) {
    return of(values(properties, object));
  }

  /** The key of those properties in a whole row of stored values. */
  public static Object at(List<Property> properties, @Nullable Object[] row) {
    return of(properties.stream().map(property -> row[property.index()]).toArray());
  }

  /** One value, or an array of them, in comparable form. It shares nothing that can change. */
  public static Object of(@Nullable Object value) {
    if (value instanceof Object[] values) {
      Object[] parts = new Object[values.length];
      Arrays.setAll(parts, i -> of(values[i]));
      return List.of(parts);
    } else if (value instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes.clone());
    } else if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros();
    }
    return value == null ? Optional.empty() : value;
  }

  /** Whether two stored values are equal as {@link #of} has them. */
  public static boolean same(@Nullable Object one, @Nullable Object other) {
    return Objects.deepEquals(one, other) || of(one).equals(of(other));
  }

  /** As {@link #of}, but also equal for text that padding or a collation might make the same. */
  public static Object loosely(@Nullable Object value) {
    if (value instanceof Object[] values) {
      return Stream.of(values).map(Keys::loosely).toList();
    }
    return value instanceof String text ? text.stripTrailing().toLowerCase(Locale.ROOT) : of(value);
  }

  /** Passes on a value for part of a foreign key, unless it is a null that the part cannot hold. */
  public static @Nullable Object settable(Property part, @Nullable Object value) {
    if (value == null && part.isNonNull()) {
      throw new InvalidInputException(
          part
              + " is "
              + (part.declaredType().isPrimitive() ? "primitive" : "non-null")
              + ", so its object cannot be unlinked. Delete the object, or let the property hold null.");
    }
    return value;
  }
}
