package dev.sluice.mapping.internal.model;

import static dev.sluice.mapping.internal.Internals.ACCESS;

import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.ValueType;
import dev.sluice.mapping.internal.values.ValueTypes;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Property} is made of.
 *
 * @param storedGetter in a hierarchy, where each class converts its own value for the shared column
 */
public record PropertyParts(
    int index,
    String owner,
    String name,
    Class<?> declaredType,
    Function<Object, @Nullable Object> getter,
    ValueType valueType,
    ColumnSpec column,
    Property.Role role,
    Set<Trait> traits,
    @Nullable Function<Object, @Nullable Object> storedGetter) {

  /** What else is declared about a property. */
  public enum Trait {
    /** Its declaration rules null out. */
    NON_NULL,
    /** The column takes its default. */
    DEFAULT_WHEN_NULL,
    /** It is a key that gets an identity although it may be primitive. */
    MARKED_KEY,
    /** The database generates this part of the key. */
    GENERATED,
    /** Its role is filled with who wrote the row, in place of when. */
    AUTHOR
  }

  /** A column that no member stands for, whose values are already in stored form. */
  static Property ofStored(
      int index, String owner, ColumnSpec column, Function<Object, @Nullable Object> getter) {
    ValueType stored = ValueTypes.stored(column.type().sqlType());
    return ACCESS.property(
        new PropertyParts(
            index,
            owner,
            column.name(),
            stored.javaType(),
            getter,
            stored,
            column,
            Property.Role.PLAIN,
            Set.of(),
            null));
  }

  /** This property as a column that several classes of a hierarchy share. */
  Property sharedAs(
      int newIndex, String root, boolean required, Function<Object, @Nullable Property> ownIn) {
    return ACCESS.property(
        new PropertyParts(
            newIndex,
            root,
            name,
            required ? declaredType : valueType.javaType(),
            object -> {
              Property own = ownIn.apply(object);
              return own == null ? null : own.valueIn(object);
            },
            valueType,
            Columns.required(column, required),
            role,
            traits,
            object -> {
              Property own = ownIn.apply(object);
              return own == null ? null : own.storedIn(object);
            }));
  }
}
