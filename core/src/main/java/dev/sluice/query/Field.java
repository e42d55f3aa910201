package dev.sluice.query;

import static java.util.Objects.requireNonNull;

import dev.sluice.mapping.Getter;
import dev.sluice.mapping.internal.members.Members;
import dev.sluice.mapping.internal.members.PropertyName;
import dev.sluice.query.internal.FieldTerms;
import dev.sluice.query.internal.Term;
import java.lang.reflect.Array;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A property, or a value that is worked out from properties, as the subject of a condition, an
 * ordering, an assignment or a projection. {@link Expressions} makes more of them. Comparisons
 * follow SQL: a row whose column is null matches neither {@code eq} nor {@code ne}.
 *
 * @param <T> the mapped class
 * @param <V> the type of its value
 */
public final class Field<T, V> {
  static {
    FieldTerms.readWith(field -> field.term);
  }

  private final @Nullable Class<?> owner;
  private final String name;
  private final Term term;

  Field(@Nullable Class<?> owner, String name, Term term) {
    this.owner = owner;
    this.name = name;
    this.term = term;
  }

  private Field(@Nullable Class<?> owner, String name) {
    this(owner, name, new Term.Column(owner, name, false));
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
   * mapping, and parses a {@code String} value into the property's stored type. The name cannot
   * lead through a relation.
   */
  public static <T> Field<T, Object> named(String name) {
    return new Field<>(null, name);
  }

  /**
   * A property within this embedded value, or of the object in this to-one relation. It is null
   * where there is no such object.
   */
  public <W> Field<T, W> then(Getter<V, W> getter) {
    return then(field(getter));
  }

  /** As {@link #then(Getter)}, for a field of that class. */
  public <W> Field<T, W> then(Field<V, W> inner) {
    if (!(term instanceof Term.Column && inner.term instanceof Term.Column)) {
      throw new IllegalArgumentException(
          "A path is made of properties, which " + name + " and " + inner + " are not both.");
    }
    String path = name + "." + inner.name;
    return new Field<>(owner, path, new Term.Column(owner, path, true));
  }

  /** The property's name or path, or a description of what is worked out. */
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

  /** Equal to another field of the same row. */
  public Condition<T> equalTo(Field<? super T, V> other) {
    return compare("=", other);
  }

  /** Not equal to another field of the same row. */
  public Condition<T> notEqualTo(Field<? super T, V> other) {
    return compare("<>", other);
  }

  /** Less than another field of the same row. */
  public Condition<T> lessThan(Field<? super T, V> other) {
    return compare("<", other);
  }

  /** At most another field of the same row. */
  public Condition<T> atMost(Field<? super T, V> other) {
    return compare("<=", other);
  }

  /** Greater than another field of the same row. */
  public Condition<T> greaterThan(Field<? super T, V> other) {
    return compare(">", other);
  }

  /** At least another field of the same row. */
  public Condition<T> atLeast(Field<? super T, V> other) {
    return compare(">=", other);
  }

  /** Null. */
  public Condition<T> isNull() {
    return new Term.Whole<>(new Term.IsNull(term, false));
  }

  /** Not null. */
  public Condition<T> isNotNull() {
    return isNull().not();
  }

  /** One of any number of values. With none, nothing matches. */
  public Condition<T> in(Collection<? extends V> values) {
    return new Term.Whole<>(new Term.In(term, values.stream().map(this::value).toList()));
  }

  /** One of the values that a subquery gives. */
  public Condition<T> in(Subquery<V> subquery) {
    return among(subquery, false);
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
    return among(subquery, true);
  }

  /**
   * This field's values in the rows of its own table that match, for use in another table's query.
   */
  public Subquery<V> where(Condition<T> condition) {
    return new Subquery<>(this, Term.of(condition));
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

  /** An array, list or set that has this element. */
  public Condition<T> has(Object element) {
    return new Term.Whole<>(new Term.Overlaps(term, List.of(present(element))));
  }

  /** An array, list or set that has an element of this other one. With none, nothing matches. */
  public Condition<T> overlaps(V other) {
    Object given = present(other);
    if (!(given instanceof Collection<?> || given.getClass().isArray())) {
      throw new IllegalArgumentException(
          "What " + name + " overlaps must be an array, a list or a set.");
    }
    Stream<?> elements =
        given instanceof Collection<?> all
            ? all.stream()
            : IntStream.range(0, Array.getLength(given)).mapToObj(i -> Array.get(given, i));
    return new Term.Whole<>(new Term.Overlaps(term, elements.map(this::present).toList()));
  }

  /** This plus a number. */
  public Field<T, V> plus(Number number) {
    return arithmetic('+', Expressions.value(number));
  }

  /** This plus another field. */
  public Field<T, V> plus(Field<? super T, ? extends Number> other) {
    return arithmetic('+', other);
  }

  /** This minus a number. */
  public Field<T, V> minus(Number number) {
    return arithmetic('-', Expressions.value(number));
  }

  /** This minus another field. */
  public Field<T, V> minus(Field<? super T, ? extends Number> other) {
    return arithmetic('-', other);
  }

  /** This times a number. */
  public Field<T, V> times(Number number) {
    return arithmetic('*', Expressions.value(number));
  }

  /** This times another field. */
  public Field<T, V> times(Field<? super T, ? extends Number> other) {
    return arithmetic('*', other);
  }

  /** This divided by a number. Whole numbers drop their remainder, and decimals keep 20 places. */
  public Field<T, V> dividedBy(Number number) {
    return arithmetic('/', Expressions.value(number));
  }

  /** This divided by another field. */
  public Field<T, V> dividedBy(Field<? super T, ? extends Number> other) {
    return arithmetic('/', other);
  }

  /** This number, read as another class. A value that does not fit that class is an error. */
  public <N extends Number> Field<T, N> as(Class<N> type) {
    return new Field<>(owner, name, new Term.Retyped(term, type));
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

  /** Gives this field the value that another had before the update. */
  public Assignment<T> setTo(Field<? super T, V> value) {
    return new Assignment<>(this, requireNonNull(value));
  }

  /**
   * Adds to this field in the database, so that no concurrent change is lost. A null stays null.
   */
  public Assignment<T> add(Number amount) {
    return setTo(plus(amount));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Field<?, ?> field && term.equals(field.term);
  }

  @Override
  public int hashCode() {
    return term.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }

  private Condition<T> compare(String operator, @Nullable Object other) {
    return new Term.Whole<>(
        new Term.Compare(
            term, operator, other instanceof Field<?, ?> field ? field.term : value(other)));
  }

  private Condition<T> among(Subquery<V> subquery, boolean exists) {
    return new Term.Whole<>(
        subquery.rows.where().isAbsent()
            ? new Term.Absent()
            : new Term.InRows(term, subquery.rows, subquery.value, exists));
  }

  private Field<T, V> arithmetic(char operator, Field<?, ?> other) {
    return new Field<>(
        owner,
        "(" + name + " " + operator + " " + other + ")",
        new Term.Arithmetic(term, operator, other.term));
  }

  private Term.Value value(@Nullable Object value) {
    return new Term.Value(present(value), owner == null);
  }

  private Condition<T> like(String before, String text, String after, boolean ignoreCase) {
    String literal = present(text).toString().replaceAll("[!%_]", "!$0");
    return new Term.Whole<>(new Term.Like(term, before + literal + after, ignoreCase));
  }

  private Object present(@Nullable Object value) {
    if (value == null) {
      throw new IllegalArgumentException(
          "Comparing " + name + " with null would match no row. Use isNull() or isNotNull().");
    }
    return value;
  }
}
