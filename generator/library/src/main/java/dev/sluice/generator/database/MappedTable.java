package dev.sluice.generator.database;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.TableInfo;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Scope;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A table beside its class, and the attribute of each column that has one. */
record MappedTable(TableInfo info, Entity entity, Scope names, Map<String, Attribute> byColumn) {
  /** The attributes of some columns, if each has one. */
  Optional<List<Attribute>> attributes(List<String> columns) {
    return byColumn.keySet().containsAll(columns)
        ? Optional.of(columns.stream().map(column -> requireNonNull(byColumn.get(column))).toList())
        : Optional.empty();
  }

  /** Whether the class knows these attributes to be a key. */
  boolean isUnique(List<Attribute> attributes) {
    return Stream.concat(
            Stream.of(entity.key),
            entity.indexes.stream().filter(Entity.Indexed::unique).map(Entity.Indexed::attributes))
        .anyMatch(key -> Set.copyOf(key).equals(Set.copyOf(attributes)));
  }
}
