package dev.sluice.mapping;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.MappingException;
import java.util.List;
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
  private final Member[] path;
  private final Class<?> declaredType;
  private final ValueType valueType;
  private final ColumnSpec column;
  private final Role role;

  Property(
      int index,
      Class<?> owner,
      List<Member> path,
      ValueType valueType,
      ColumnSpec column,
      Role role) {
    this.index = index;
    this.name = path.stream().map(Member::name).collect(joining("."));
    this.subject = owner.getSimpleName() + "." + name;
    this.path = path.toArray(Member[]::new);
    this.declaredType = path.get(path.size() - 1).type();
    this.valueType = valueType;
    this.column = column;
    this.role = role;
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
    return column.type();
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
    return column.type().kind() == Kind.BLOB;
  }

  /** Its value in {@code object}, converted for the database. */
  public @Nullable Object storedIn(Object object) {
    Object value = object;
    for (int i = 0; i < path.length && value != null; i++) {
      value = path[i].get(value);
    }
    return store(value);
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
