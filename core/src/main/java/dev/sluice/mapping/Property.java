package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.internal.model.PropertyParts;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One stored property of a {@link Model}, and its column. */
@Machinery
public final class Property {
  /** Who supplies a property's value. */
  public enum Role {
    /** The caller. */
    PLAIN,
    /** Sluice, as {@link Version} describes. */
    VERSION,
    /** Sluice, as {@link Created} or {@link CreatedBy} describes. */
    CREATED,
    /** Sluice, as {@link Updated} or {@link UpdatedBy} describes. */
    UPDATED,
    /** The database. */
    COMPUTED
  }

  private final int index;

  private final String subject;
  private final Function<Object, @Nullable Object> getter;
  private final Class<?> declaredType;
  private final ValueType valueType;
  private final ColumnSpec column;
  private final Role role;

  final PropertyParts parts;
  private final @Nullable Function<Object, @Nullable Object> storedGetter;

  Property(PropertyParts parts) {
    this.parts = parts;
    this.index = parts.index();
    this.subject = parts.owner() + "." + parts.name();
    this.getter = parts.getter();
    this.storedGetter = parts.storedGetter();
    this.declaredType = parts.declaredType();
    this.valueType = parts.valueType();
    this.column = parts.column();
    this.role = parts.role();
  }

  /** Its place among the model's properties. */
  public int index() {
    return index;
  }

  /** Its name; within an embedded value, a path such as {@code address.city}. */
  public String name() {
    return parts.name();
  }

  /** The type as declared, which may be primitive. */
  public Class<?> declaredType() {
    return declaredType;
  }

  /** Its conversions. */
  public ValueType valueType() {
    return valueType;
  }

  /** What its column holds. */
  public SqlType type() {
    return column.type().sqlType();
  }

  /** Its column. */
  public ColumnSpec column() {
    return column;
  }

  /** Who supplies its value. */
  public Role role() {
    return role;
  }

  /** Whether its declaration rules out null, as a primitive's does. */
  public boolean isNonNull() {
    return declaredType.isPrimitive() || parts.traits().contains(PropertyParts.Trait.NON_NULL);
  }

  /** Whether it holds who wrote the row, as {@link CreatedBy} and {@link UpdatedBy} do. */
  public boolean isAuthor() {
    return parts.traits().contains(PropertyParts.Trait.AUTHOR);
  }

  /** Whether it is a {@link Binary}, whose content a query leaves in the database. */
  public boolean isBinary() {
    return type().kind() == Kind.BLOB;
  }

  /** Its value in {@code object}; null if the embedded value that holds it is. */
  public @Nullable Object valueIn(Object object) {
    return getter.apply(object);
  }

  /** Its value in {@code object}, converted for the database. */
  public @Nullable Object storedIn(Object object) {
    return storedGetter == null ? store(getter.apply(object)) : storedGetter.apply(object);
  }

  /** Converts a value of this property for the database. */
  public @Nullable Object store(@Nullable Object value) {
    return valueType.store(value, subject);
  }

  /** Converts a stored value to this property's type. */
  public @Nullable Object load(@Nullable Object stored) {
    if (stored == null && declaredType.isPrimitive()) {
      throw new MappingException(
          "%s is a primitive %s, but column %s was NULL. Declare it as %s or make the column NOT NULL."
              .formatted(
                  subject, declaredType, column.name(), valueType.javaType().getSimpleName()));
    }
    return valueType.load(stored, subject);
  }

  /** Its class and name, such as {@code Track.name}. */
  @Override
  public String toString() {
    return subject;
  }
}
