package dev.sluice.graph.internal.plan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dev.sluice.graph.internal.plan.RowWrite.Cause;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.TableName;
import dev.sluice.table.rows.Keys;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the order that foreign and unique keys impose on some writes. */
final class KeyOrder {
  /** Columns by name, since several classes may map one table. */
  private record Columns(TableName table, List<String> names) {
    static Columns of(Model<?> model, List<Property> properties) {
      return new Columns(
          model.table(), properties.stream().map(each -> each.column().name()).toList());
    }
  }

  private record ForeignKey(Columns from, Columns to) {}

  /** A value that a write puts into some columns, or takes out of them. */
  private record Value(RowWrite write, List<Property> columns, Object exact, Object loose) {}

  private final Map<Model<?>, List<RowWrite>> byModel;
  private final Map<ForeignKey, Cause> foreignKeys = new LinkedHashMap<>();
  private final Set<Columns> uniqueKeys = new LinkedHashSet<>();

  private KeyOrder(List<RowWrite> writes) {
    byModel =
        writes.stream()
            .collect(groupingBy(write -> write.row.model, LinkedHashMap::new, Collectors.toList()));
    for (Model<?> model : byModel.keySet()) {
      model.uniqueKeys().forEach(key -> uniqueKeys.add(Columns.of(model, key)));
      model.relations().forEach(this::learn);
    }
  }

  static void impose(List<RowWrite> writes, Set<Relation> heeded) {
    KeyOrder order = new KeyOrder(writes);
    heeded.forEach(order::learn);
    order.awaitNewRows(writes);
    order.foreignKeys.forEach(order::followForeignKey);
    order.uniqueKeys.forEach(order::handOverUniqueValues);
  }

  private void learn(Relation relation) {
    Columns own = Columns.of(relation.owner(), relation.ownKey());
    Columns target = Columns.of(relation.target(), relation.targetKey());
    relation
        .link()
        .ifPresentOrElse(
            link -> {
              foreignKeys.put(
                  new ForeignKey(Columns.of(link.model(), link.from()), own), Cause.OWNERSHIP);
              foreignKeys.put(
                  new ForeignKey(Columns.of(link.model(), link.to()), target), Cause.OWNERSHIP);
            },
            () ->
                foreignKeys.merge(
                    relation.type() == Relation.Type.BELONGS_TO
                        ? new ForeignKey(own, target)
                        : new ForeignKey(target, own),
                    relation.isOwned() ? Cause.OWNERSHIP : Cause.REFERENCE,
                    BinaryOperator.maxBy(Comparator.naturalOrder())));
    if (relation.type() == Relation.Type.HAS_ONE) {
      uniqueKeys.add(target);
    }
  }

  private void awaitNewRows(List<RowWrite> writes) {
    Map<RowChange, RowWrite> byRow = new HashMap<>();
    Map<List<Property>, Cause> causes = new HashMap<>();
    writes.forEach(write -> byRow.put(write.row, write));
    for (RowWrite write : writes) {
      for (RowChange.Reference reference : write.row.references) {
        if (reference.target().isNew()) {
          Cause cause =
              causes.computeIfAbsent(
                  reference.columns(),
                  columns ->
                      foreignKeys.getOrDefault(
                          new ForeignKey(
                              Columns.of(write.row.model, columns),
                              Columns.of(reference.target().model, reference.key())),
                          Cause.OWNERSHIP));
          if (write.row != reference.target() || !reference.known()) {
            requireNonNull(byRow.get(reference.target()))
                .precede(write, cause, nullable(write, reference.columns()), false);
          }
        }
      }
    }
  }

  private void followForeignKey(ForeignKey key, Cause cause) {
    Map<Object, List<Value>> made = index(key.to, true);
    Map<Object, List<Value>> removed = index(key.to, false);
    if (!made.isEmpty() || !removed.isEmpty()) {
      // A row that refers to a removed one comes second, to be refused and not cascaded to.
      values(key.from, true)
          .forEach(
              child ->
                  matches(made.containsKey(child.loose) ? made : removed, child)
                      .forEach(
                          parent ->
                              parent.write.precede(
                                  child.write,
                                  cause,
                                  nullable(child.write, child.columns),
                                  false)));
      values(key.from, false)
          .forEach(
              child ->
                  matches(removed, child)
                      .forEach(
                          parent ->
                              child.write.precede(
                                  parent.write,
                                  cause,
                                  nullable(child.write, child.columns),
                                  true)));
    }
  }

  private void handOverUniqueValues(Columns key) {
    Map<Object, List<Value>> freed = index(key, false);
    boolean referredTo = foreignKeys.keySet().stream().anyMatch(foreign -> foreign.to.equals(key));
    if (!freed.isEmpty()) {
      values(key, true)
          .forEach(
              taker ->
                  matches(freed, taker)
                      .forEach(
                          giver ->
                              giver.write.precede(
                                  taker.write,
                                  Cause.UNIQUE_VALUE,
                                  referredTo ? List.of() : leastNeeded(giver),
                                  true)));
    }
  }

  /** One column is enough to free a unique value; a foreign key's is the last choice. */
  private List<Property> leastNeeded(Value value) {
    TableName table = value.write.row.model.table();
    return nullable(value.write, value.columns).stream()
        .sorted(
            Comparator.comparing(
                column ->
                    foreignKeys.keySet().stream()
                        .anyMatch(
                            key ->
                                key.from.table.equals(table)
                                    && key.from.names.contains(column.column().name()))))
        .limit(1)
        .toList();
  }

  /**
   * The database may take values as equal that Java does not, so without an exact match a near one
   * counts. That can cost only a needless order.
   */
  private static Stream<Value> matches(Map<Object, List<Value>> index, Value value) {
    List<Value> near = index.getOrDefault(value.loose, List.of());
    boolean hasExact = near.stream().anyMatch(other -> other.exact.equals(value.exact));
    return near.stream()
        .filter(
            other -> other.write != value.write && (!hasExact || other.exact.equals(value.exact)));
  }

  private Map<Object, List<Value>> index(Columns columns, boolean gained) {
    return values(columns, gained).collect(groupingBy(Value::loose));
  }

  private Stream<Value> values(Columns columns, boolean gained) {
    return byModel.entrySet().stream()
        .filter(entry -> entry.getKey().table().equals(columns.table))
        .flatMap(
            entry -> {
              List<Property> own =
                  columns.names.stream()
                      .flatMap(
                          name ->
                              entry.getKey().properties().stream()
                                  .filter(each -> each.column().name().equals(name)))
                      .toList();
              return own.size() < columns.names.size()
                  ? Stream.empty()
                  : entry.getValue().stream()
                      .map(write -> value(write, own, gained))
                      .filter(Objects::nonNull);
            });
  }

  private static @Nullable Value value(RowWrite write, List<Property> columns, boolean gained) {
    RowChange row = write.row;
    if ((gained ? row.isDeleted() || !row.knows(columns) : row.isNew()) || !row.changes(columns)) {
      return null;
    }
    @Nullable Object[] values = gained ? row.wanted(columns) : row.stored(columns);
    return Keys.isWhole(values)
        ? new Value(write, columns, Keys.of(values), Keys.loosely(values))
        : null;
  }

  private static List<Property> nullable(RowWrite write, List<Property> columns) {
    return columns.stream()
        .filter(column -> !Keys.isRequired(write.row.model, column) && !column.isNonNull())
        .toList();
  }
}
