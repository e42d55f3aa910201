package dev.sluice.write.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Write;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.StoredContent;
import dev.sluice.write.Change;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns objects into pending rows: decides each one's shape, and converts and checks its values.
 */
final class RowPreparer<T, K> {
  private final StoreEnvironment environment;
  private final Model<T> model;
  private final KeyType<K> keys;
  private final ShapeCache shapes;
  private final DefaultedProperties onInsert;
  private final DefaultedProperties onUpdate;
  private final @Nullable Property version;
  private final @Nullable Object author;

  RowPreparer(StoreEnvironment environment, Model<T> model, KeyType<K> keys, ShapeCache shapes) {
    this.environment = environment;
    this.model = model;
    this.keys = keys;
    this.shapes = shapes;
    this.onInsert = new DefaultedProperties(model.filledWhenNull());
    this.onUpdate =
        new DefaultedProperties(
            model.filledWhenNull().stream()
                .filter(property -> !model.key().contains(property))
                .toList());
    this.version = model.version().orElse(null);
    this.author = null;
  }

  private RowPreparer(RowPreparer<T, K> plain, Object author) {
    this.environment = plain.environment;
    this.model = plain.model;
    this.keys = plain.keys;
    this.shapes = plain.shapes;
    this.onInsert = plain.onInsert;
    this.onUpdate = plain.onUpdate;
    this.version = plain.version;
    this.author = author;
  }

  /** This preparer for the rows of one call. */
  RowPreparer<T, K> by(@Nullable Object callsAuthor) {
    return callsAuthor == null ? this : new RowPreparer<>(this, callsAuthor);
  }

  PendingRow<T> insert(T object, long position) {
    return row(shapes.insert(onInsert.in(object)), object, object, position);
  }

  PendingRow<T> insertIfAbsent(T object, long position) {
    return row(shapes.insertIfAbsent(onInsert.in(object)), object, object, position);
  }

  PendingRow<T> upsert(T object, long position) {
    boolean checked = version != null && version.storedIn(object) != null;
    PendingRow<T> row = row(shapes.upsert(onInsert.in(object), checked), object, object, position);
    if (shapes.hasBinary
        && row.shape().write.action() == Write.Action.UPSERT
        && !unchanged(row).isEmpty()) {
      // Content that is kept exists only in its row, so that row must exist too.
      return keepingContent(
          row(shapes.update(onUpdate.in(object), checked), object, object, position));
    }
    return row;
  }

  PendingRow<T> update(T object, long position) {
    return keepingContent(row(shapes.update(onUpdate.in(object), true), object, object, position));
  }

  PendingRow<T> updateIfUnchanged(Change<T, T> change, long position) {
    return keepingContent(
        row(
            shapes.updateIfUnchanged(onUpdate.in(change.after())),
            change.after(),
            change.before(),
            position));
  }

  PendingRow<T> updateKey(Change<K, T> change, long position) {
    return keyed(
        shapes.updateKey(onUpdate.in(change.after())), change.after(), change.before(), position);
  }

  PendingRow<T> delete(T object, long position) {
    return row(shapes.delete(), object, object, position);
  }

  PendingRow<T> deleteByKey(K key, long position) {
    return keyed(shapes.deleteByKey(), null, key, position);
  }

  /**
   * Takes what is written from {@code object}, and what identifies its row from {@code original}.
   */
  private PendingRow<T> row(WriteShape shape, T object, T original, long position) {
    @Nullable Object[] values = written(shape, object);
    for (int i = shape.write.written().size(); i < values.length; i++) {
      values[i] = expected(shape, i, original);
    }
    return new PendingRow<>(shape, values, object, position);
  }

  private PendingRow<T> keyed(WriteShape shape, @Nullable T object, K key, long position) {
    @Nullable Object[] values =
        object == null ? new Object[shape.inputs.size()] : written(shape, object);
    Object[] parts = keys.store(key);
    int from = shape.write.written().size();
    for (int i = from; i < values.length; i++) {
      values[i] =
          i - from < parts.length
              ? environment.accepted(shape.inputs.get(i), parts[i - from])
              : expected(shape, i, requireNonNull(object));
    }
    return new PendingRow<>(shape, values, object, position);
  }

  private @Nullable Object[] written(WriteShape shape, T object) {
    @Nullable Object[] values = new Object[shape.inputs.size()];
    List<Property> written = shape.write.written();
    for (int i = 0; i < written.size(); i++) {
      Property property = written.get(i);
      Object value = property.storedIn(object);
      values[i] =
          switch (property.role()) {
            case VERSION -> value != null ? value : property.type().kind().parse("0");
            case CREATED ->
                value != null ? environment.accepted(property, value) : stamp(property, null);
            case UPDATED ->
                value != null && shape.write.action() == Write.Action.INSERT
                    ? environment.accepted(property, value)
                    : stamp(property, value);
            case PLAIN, COMPUTED -> environment.accepted(property, value);
          };
    }
    return values;
  }

  /** The time, or who is writing. If that is not known, the object's own value stands. */
  private @Nullable Object stamp(Property property, @Nullable Object own) {
    return property.isAuthor()
        ? environment.accepted(property, author == null ? own : property.store(author))
        : environment.now(property);
  }

  private @Nullable Object expected(WriteShape shape, int input, T original) {
    Property property = shape.inputs.get(input);
    Object value = environment.accepted(property, property.storedIn(original));
    if (value == null && input < shape.write.written().size() + shape.matched.length) {
      throw new InvalidInputException(
          property
              + " is null, so the object addresses no row. Use the object that insert or a query gave.");
    } else if (value == null && property.role() == Property.Role.VERSION) {
      throw new InvalidInputException(
          property
              + " is null, so it cannot be checked. Use the object that insert or a query gave.");
    }
    return value;
  }

  /**
   * Leaves out each {@link Binary} that is a handle on the very cell that it would be written to.
   */
  private PendingRow<T> keepingContent(PendingRow<T> row) {
    Set<Property> unchanged = shapes.hasBinary ? unchanged(row) : Set.of();
    if (unchanged.isEmpty()) {
      return row;
    }
    List<Property> inputs = row.shape().inputs;
    @Nullable Object[] values =
        row.pick(
            IntStream.range(0, inputs.size())
                .filter(i -> !unchanged.contains(inputs.get(i)))
                .toArray());
    List<StoredContent> kept =
        unchanged.stream()
            .map(property -> (Binary) requireNonNull(row.values()[inputs.indexOf(property)]))
            .map(handle -> (StoredContent) handle.source())
            .toList();
    return new PendingRow<>(
        shapes.without(row.shape(), unchanged), values, row.object(), row.position(), kept, false);
  }

  private Set<Property> unchanged(PendingRow<T> row) {
    Set<Property> unchanged = new HashSet<>();
    for (int i = 0;
        i < row.values().length && row.shape().write.matched().equals(model.key());
        i++) {
      Property property = row.shape().inputs.get(i);
      if (row.values()[i] instanceof Binary binary
          && binary.source() instanceof StoredContent cell
          && cell.isCellOf(environment, property, requireNonNull(row.object()))) {
        unchanged.add(property);
      }
    }
    return unchanged;
  }
}
