package dev.sluice.query;

import dev.sluice.mapping.Getter;
import dev.sluice.mapping.internal.members.Members;
import dev.sluice.mapping.internal.members.PropertyName;
import dev.sluice.query.internal.Clause;
import java.util.Collection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A property, as the subject of a condition, an ordering or an assignment. Comparisons follow SQL:
 * a row whose column is null matches neither {@code eq} nor {@code ne}.
 *
 * @param <T> the mapped class
 * @param <V> the property's type
 */
public final class Field<T, V> {
  private final @Nullable Class<?> owner;
  private final String name;

  private Field(@Nullable Class<?> owner, String name) {
    this.owner = owner;
    this.name = name;
  }

  /** The property that a method reference names, as in {@code field(Track::name)}. */
  public static <T, V> Field<T, V> field(Getter<T, V> getter) {
    PropertyName property = PropertyName.of(getter);
    return new Field<>(property.owner(), property.name());
  }

  /** A property whose getter gives an {@code Optional}, as a field of what that holds. */
  public static <T, V> Field<T, V> optional(Getter<T, Optional<V>> getter) {
    PropertyName property = PropertyName.of(getter);
    return new Field<>(property.owner(), property.name());
  }

  /**
   * A property by its name and type, for code that has no method reference to give. A class that
   * has no such property is an {@link IllegalArgumentException}.
   */
  public static <T, V> Field<T, V> of(Class<T> owner, String name, Class<V> type) {
    boolean found =
        owner.isInterface()
            || Members.of(owner).stream()
                .anyMatch(
                    member ->
                        member.name().equals(name)
                            && Members.box(member.type()) == Members.box(type));
    if (!found) {
      throw new IllegalArgumentException(
          owner.getSimpleName()
              + " has no property "
              + name
              + " of type "
              + type.getSimpleName()
              + ".");
    }
    return new Field<>(owner, name);
  }

  /**
   * A property named at run time, perhaps by a request. The query checks the name against the
   * mapping, and parses a {@code String} value into the property's stored type.
   */
  public static <T> Field<T, Object> named(String name) {
    return new Field<>(null, name);
  }

  /** A property within this embedded value. */
  public <W> Field<T, W> then(Getter<V, W> getter) {
    return new Field<>(owner, name + "." + PropertyName.of(getter).name());
  }

  /** As {@link #then(Getter)}, for a field of the embedded value's class. */
  public <W> Field<T, W> then(Field<V, W> inner) {
    return new Field<>(owner, name + "." + inner.name);
  }

  /** The property's name or path. */
  public String name() {
    return name;
  }

  /** The class that the method reference was written on; empty for a field named at run time. */
  public Optional<Class<?>> owner() {
    return Optional.ofNullable(owner);
  }

  /** Equal to a value. For null, use {@link #isNull}. */
  public Condition<T> eq(V value) {
    return compare("=", value);
  }

  /** Not equal to a value. For null, use {@link #isNotNull}. */
  public Condition<T> ne(V value) {
    return compare("<>", value);
  }

  /** Less than a value. */
  public Condition<T> lt(V value) {
    return compare("<", value);
  }

  /** At most a value. */
  public Condition<T> le(V value) {
    return compare("<=", value);
  }

  /** Greater than a value. */
  public Condition<T> gt(V value) {
    return compare(">", value);
  }

  /** At least a value. */
  public Condition<T> ge(V value) {
    return compare(">=", value);
  }

  /** From {@code low} to {@code high}, both included. */
  public Condition<T> between(V low, V high) {
    return ge(low).and(le(high));
  }

  /** Null. */
  public Condition<T> isNull() {
    return new Clause.Whole<>(new Clause.IsNull(this));
  }

  /** Not null. */
  public Condition<T> isNotNull() {
    return isNull().not();
  }

  /** One of any number of values. With none, nothing matches. */
  public Condition<T> in(Collection<? extends V> values) {
    return new Clause.Whole<>(new Clause.In(this, values.stream().map(this::present).toList()));
  }

  /** One of the values that a subquery gives. */
  public Condition<T> in(Subquery<V> subquery) {
    return new Clause.Whole<>(new Clause.InTable(this, subquery.field, subquery.clause, false));
  }

  /** None of the values. With none, everything matches. */
  public Condition<T> notIn(Collection<? extends V> values) {
    return in(values).not();
  }

  /**
   * Some row of a subquery has this value: SQL's {@code EXISTS}, which is safe to negate over
   * nulls.
   */
  public Condition<T> existsIn(Subquery<V> subquery) {
    return new Clause.Whole<>(new Clause.InTable(this, subquery.field, subquery.clause, true));
  }

  /**
   * This field's values in the rows of its own table that match, for use in another table's query.
   */
  public Subquery<V> where(Condition<T> condition) {
    return new Subquery<>(this, Clause.of(condition));
  }

  /** Text that holds {@code text}, in which {@code %} and {@code _} are ordinary characters. */
  public Condition<T> contains(String text) {
    return like("%", text, "%", false);
  }

  /** As {@link #contains}, in any case. */
  public Condition<T> containsIgnoreCase(String text) {
    return like("%", text, "%", true);
  }

  /** Text that starts with {@code text}. */
  public Condition<T> startsWith(String text) {
    return like("", text, "%", false);
  }

  /** Text that ends with {@code text}. */
  public Condition<T> endsWith(String text) {
    return like("%", text, "", false);
  }

  /** Text that is {@code text}, in any case. */
  public Condition<T> eqIgnoreCase(String text) {
    return like("", text, "", true);
  }

  /** Smallest first, and nulls last. */
  public Order<T> asc() {
    return new Order<>(this, false);
  }

  /** Largest first, after the nulls. */
  public Order<T> desc() {
    return new Order<>(this, true);
  }

  /** Gives this field a value, which may be null, in an update by condition. */
  public Assignment<T> set(@Nullable V value) {
    return new Assignment<>(this, value);
  }

  @Override
  public String toString() {
    return name;
  }

  private Condition<T> compare(String operator, V value) {
    return new Clause.Whole<>(new Clause.Compare(this, operator, present(value)));
  }

  private Condition<T> like(String before, String text, String after, boolean ignoreCase) {
    String literal = present(text).toString().replaceAll("[!%_]", "!$0");
    return new Clause.Whole<>(new Clause.Like(this, before + literal + after, ignoreCase));
  }

  private Object present(@Nullable Object value) {
    if (value == null || Optional.empty().equals(value)) {
      throw new IllegalArgumentException(
          "Comparing " + name + " with null would match no row. Use isNull() or isNotNull().");
    }
    return value;
  }
}
