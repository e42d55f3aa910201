package dev.sluice.graph.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.rows.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One row as it is stored and as it should be, each as stored values in property order. */
public final class RowChange {
  /** Columns that are to hold the key of another row, which may be yet to be generated. */
  record Reference(List<Property> columns, RowChange target, List<Property> key, boolean known) {}

  /** The whole table's model, so that every class of a hierarchy shares one set of columns. */
  public final Model<?> model;

  /** Where no key decides, lower ranks are written first. */
  public int rank;

  /** Whether a tree holds the row, which is then written whole and never deleted. */
  public boolean inTree;

  /** Whether it is updated even if nothing differs. */
  public boolean alwaysUpdated;

  final List<Reference> references = new ArrayList<>(1);
  boolean ifAbsent;
  boolean keyIsAwaited;

  /** The object as the database gave it back after the write. */
  @Nullable Object saved;

  private @Nullable Object @Nullable [] before;
  @Nullable Object @Nullable [] after;
  private Object object;
  private boolean edited;

  /** A row with the values of an object, which is new until it is {@link #storedAs} something. */
  public RowChange(Model<?> model, Object object) {
    this.model = model.root();
    this.object = object;
    this.after = this.model.stored(object);
  }

  /** A row that is stored, and so far stays as it is. */
  public static RowChange of(Model<?> model, Object stored) {
    RowChange row = new RowChange(model, stored);
    return row.storedAs(row.wanted().clone());
  }

  public RowChange storedAs(@Nullable Object[] values) {
    before = values;
    return this;
  }

  /** Takes the values of another row, and then its own references again. */
  public void become(RowChange other) {
    object = other.object;
    after = other.after;
    edited = other.edited;
    List<Reference> all = Stream.concat(references.stream(), other.references.stream()).toList();
    all.forEach(each -> refer(each.columns, each.target, each.key));
  }

  public void delete() {
    after = null;
    references.clear();
  }

  public boolean isNew() {
    return before == null;
  }

  public boolean isDeleted() {
    return after == null;
  }

  /** The object as the database has it after the write, if it was written and read back. */
  public @Nullable Object saved() {
    return saved;
  }

  public @Nullable Object[] stored(List<Property> columns) {
    return pick(requireNonNull(before), columns);
  }

  public @Nullable Object[] wanted(List<Property> columns) {
    return pick(wanted(), columns);
  }

  public void set(List<Property> columns, @Nullable Object[] values) {
    for (int i = 0; i < values.length; i++) {
      Property column = own(columns.get(i));
      edited |= !Objects.equals(wanted()[column.index()], values[i]);
      wanted()[column.index()] = Keys.settable(column, values[i]);
    }
  }

  /** Sets those columns to null. */
  public void clear(List<Property> columns) {
    set(columns, new Object[columns.size()]);
  }

  /** Points columns at another row: now if its key is known, and else once it is inserted. */
  public void refer(List<Property> columns, RowChange target, List<Property> key) {
    List<Property> own = columns.stream().map(this::own).toList();
    references.removeIf(earlier -> earlier.columns.equals(own));
    boolean known = !target.isNew() || target.knows(key);
    references.add(new Reference(own, target, key, known));
    target.keyIsAwaited |= !known;
    if (known) {
      set(own, target.wanted(key));
    }
  }

  /** Whether the wanted values of those columns are final, and none is null. */
  public boolean knows(List<Property> columns) {
    return !columns.isEmpty()
        && columns.stream()
            .map(this::own)
            .allMatch(
                column -> wanted()[column.index()] != null && !refers(column, each -> !each.known));
  }

  /**
   * A primary key never changes, so the part of it that comes from a parent rules out other rows.
   */
  public boolean couldBe(Object stored) {
    return references.stream()
        .filter(each -> !Collections.disjoint(each.columns, model.key()))
        .allMatch(
            each ->
                !each.target.isNew()
                    && Keys.loosely(wanted(each.columns))
                        .equals(Keys.loosely(Keys.values(each.columns, stored))));
  }

  /** Whether a stored row has been given a place of its own in that foreign key. */
  public boolean isPlacedBy(List<Property> columns) {
    return !isDeleted()
        && (changes(columns)
            || columns.stream().allMatch(column -> refers(own(column), any -> true)));
  }

  /** Whether any of those columns gets, loses or changes its value. A primary key never changes. */
  public boolean changes(List<Property> columns) {
    return before == null
        || after == null
        || columns.stream().map(this::own).anyMatch(this::changes);
  }

  /** The columns that an update of a stored row has to set. */
  List<Property> changed() {
    return model.properties().stream().filter(this::changes).toList();
  }

  /** A version that differs counts, so that a stale copy is refused even if it changes nothing. */
  boolean needsUpdate() {
    List<Property> version = model.version().stream().toList();
    return alwaysUpdated
        || !changed().isEmpty()
        || (inTree && !Arrays.equals(stored(version), wanted(version)));
  }

  /** Takes the keys of the rows that have been inserted by now. */
  void resolve() {
    for (Reference reference : references) {
      RowChange target = reference.target;
      if (target.isNew()) {
        @Nullable Object[] key =
            target.saved == null
                ? target.wanted(reference.key)
                : Keys.values(reference.key, target.saved);
        if (Keys.isWhole(key)) {
          set(reference.columns, key);
        } else if (target.saved != null) {
          throw new InvalidInputException(
              reference.key + " is null, so no " + model + " can refer to it.");
        }
      }
    }
  }

  /** The object to write, with null in the columns that are {@code withheld}. */
  Object object(List<Property> withheld) {
    if (after == null || (!edited && withheld.isEmpty())) {
      return object;
    }
    @Nullable Object[] values = wanted().clone();
    withheld.forEach(column -> values[column.index()] = null);
    return model.build(values, object);
  }

  /** An object with the stored values. */
  public Object storedObject() {
    return model.build(requireNonNull(before), null);
  }

  private boolean changes(Property column) {
    return column.role() == Property.Role.PLAIN
        && !model.key().contains(column)
        && (!Keys.same(requireNonNull(before)[column.index()], wanted()[column.index()])
            || refers(column, each -> each.target.isNew()));
  }

  private boolean refers(Property column, Predicate<Reference> test) {
    return references.stream().anyMatch(each -> each.columns.contains(column) && test.test(each));
  }

  private @Nullable Object[] wanted() {
    return requireNonNull(after);
  }

  private @Nullable Object[] pick(@Nullable Object[] values, List<Property> columns) {
    @Nullable Object[] picked = new Object[columns.size()];
    Arrays.setAll(picked, i -> values[own(columns.get(i)).index()]);
    return picked;
  }

  /** A relation may name the properties of a subtype. */
  private Property own(Property property) {
    return model.property(property.name());
  }
}
