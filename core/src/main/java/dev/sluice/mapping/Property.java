package dev.sluice.mapping;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One stored property of a {@link Model}, and its column. */
public final class Property {
  /** Who supplies a property's value. */
  public enum Role {
    /** The caller. */
    PLAIN,
    /** Sluice, as {@link Version} describes. */
    VERSION,
    /** Sluice, as {@link Created} describes. */
    CREATED,
    /** Sluice, as {@link Updated} describes. */
    UPDATED,
    /** The database. */
    COMPUTED
  }

  private final int index;
  private final String name;
  private final String subject;
  private final Function<Object, @Nullable Object> getter;
  private final Class<?> declaredType;
  private final ValueType valueType;
  private final ColumnSpec column;
  private final Role role;

  /** In a hierarchy, each class converts its own value for the shared column. */
  private final @Nullable Function<Object, @Nullable Object> storedGetter;

  Property(
      int index,
      String owner,
      String name,
      Class<?> declaredType,
      Function<Object, @Nullable Object> getter,
      ValueType valueType,
      ColumnSpec column,
      Role role) {
    this(index, owner, name, declaredType, getter, valueType, column, role, null);
  }

  private Property(
      int index,
      String owner,
      String name,
      Class<?> declaredType,
      Function<Object, @Nullable Object> getter,
      ValueType valueType,
      ColumnSpec column,
      Role role,
      @Nullable Function<Object, @Nullable Object> storedGetter) {
    this.storedGetter = storedGetter;
    this.index = index;
    this.name = name;
    this.subject = owner + "." + name;
    this.getter = getter;
    this.declaredType = declaredType;
    this.valueType = valueType;
    this.column = column;
    this.role = role;
  }

  /** A column that no member stands for, whose values are already in stored form. */
  static Property ofStored(
      int index, String owner, ColumnSpec column, Function<Object, @Nullable Object> getter) {
    ValueType stored = ValueTypes.stored(column.type().sqlType());
    return new Property(
        index, owner, column.name(), stored.javaType(), getter, stored, column, Role.PLAIN);
  }

  /** This property as a column that several classes of a hierarchy share. */
  Property sharedAs(
      int newIndex, String owner, boolean required, Function<Object, @Nullable Property> ownIn) {
    return new Property(
        newIndex,
        owner,
        name,
        required ? declaredType : valueType.javaType(),
        object -> {
          Property own = ownIn.apply(object);
          return own == null ? null : own.valueIn(object);
        },
        valueType,
        column.required(required),
        role,
        object -> {
          Property own = ownIn.apply(object);
          return own == null ? null : own.storedIn(object);
        });
  }

  /** Its place among the model's properties. */
  public int index() {
    return index;
  }

  /** Its name; within an embedded value, a path such as {@code address.city}. */
  public String name() {
    return name;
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

  /** Whether two values of this property come to one stored value. One that has none differs. */
  boolean storesAlike(Object one, Object other) {
    try {
      return Objects.deepEquals(store(one), store(other));
    } catch (InvalidInputException unstorable) {
      return false;
    }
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
