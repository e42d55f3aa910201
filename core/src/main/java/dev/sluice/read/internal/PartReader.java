package dev.sluice.read.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Row;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.read.Part;
import dev.sluice.table.rows.Keys;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Part} and its children from the rows of one result, and folds them together. */
final class PartReader<T> {
  /** What one row holds of a part: its stored values, and what it holds of each child, or null. */
  @SuppressWarnings("ArrayRecordComponent") // Only the key is compared.
  record Slice(
      PartReader<?> reader,
      Object key,
      @Nullable Object[] values,
      List<@Nullable Slice> children) {}

  private final Part<T> part;
  private final Model<T> model;
  private final Function<Row, @Nullable Object[]> values;
  private final @Nullable Function<Row, Map<String, @Nullable Object>> wholeRow;
  private final List<Property> identity;
  private final Map<Relation, PartReader<?>> children = new LinkedHashMap<>();

  PartReader(Part<T> part, Mappings mappings, List<String> names) {
    this.part = part;
    this.model = mappings.model(part.type());
    Map<Property, String> renamed = new HashMap<>();
    part.columns().forEach((property, column) -> renamed.put(model.property(property), column));
    this.values = ResultColumns.values(model, names, part.prefix(), renamed);
    this.wholeRow = part.condition() == null ? null : ResultColumns.map(names);
    this.identity = model.key().isEmpty() ? model.properties() : model.key();
    part.children()
        .forEach(
            (relation, child) ->
                children.put(model.relation(relation), new PartReader<>(child, mappings, names)));
  }

  @Nullable Slice read(Row row) {
    @Nullable Object[] stored = values.apply(row);
    if (identity.stream().allMatch(property -> stored[property.index()] == null)
        || (wholeRow != null && !requireNonNull(part.condition()).test(wholeRow.apply(row)))) {
      return null;
    }
    List<@Nullable Slice> below = new ArrayList<>();
    children.values().forEach(child -> below.add(child.read(row)));
    return new Slice(this, Keys.at(identity, stored), stored, below);
  }

  /**
   * One object from all the rows that have it. A child that several of them repeat is taken once.
   */
  T fold(List<Slice> rows) {
    T object = model.build(rows.get(0).values, null);
    Map<String, @Nullable Object> relations = new HashMap<>();
    for (Map.Entry<Relation, PartReader<?>> child : children.entrySet()) {
      int index = relations.size();
      Collection<List<Slice>> groups =
          byKey(rows.stream().map(row -> row.children.get(index)).filter(Objects::nonNull));
      relations.put(
          child.getKey().name(),
          child.getKey().holding(groups.stream().map(child.getValue()::fold).toList()));
    }
    T whole = relations.isEmpty() ? object : model.copy(object, relations);
    part.callback().accept(whole);
    return whole;
  }

  static Collection<List<Slice>> byKey(Stream<Slice> rows) {
    return rows.collect(Collectors.groupingBy(Slice::key, LinkedHashMap::new, Collectors.toList()))
        .values();
  }
}
