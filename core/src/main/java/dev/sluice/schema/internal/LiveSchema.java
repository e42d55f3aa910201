package dev.sluice.schema.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Inspection;
import dev.sluice.dialect.Inspection.Detail;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The database as it is: its catalog, partitions included, and the details that a change must keep.
 */
final class LiveSchema {
  private static final String TYPES = "-";

  /** A column's type beneath any domain, or that of its elements. */
  record BaseType(String name, boolean array) {}

  record Place(TableName table, @Nullable String column) {}

  record Subject(Place place, Detail detail) {}

  final Catalog catalog;
  private final Inspection inspection;
  private final Set<String> allCheckNames;
  private final Map<Place, BaseType> baseTypes;
  private final Map<Subject, List<String>> details;

  LiveSchema(
      Inspection inspection,
      Catalog catalog,
      Map<Place, BaseType> baseTypes,
      Map<Subject, List<String>> details) {
    this.inspection = inspection;
    this.catalog = catalog;
    this.baseTypes = baseTypes;
    this.details = details;
    this.allCheckNames =
        catalog.tables().stream()
            .flatMap(table -> checkNames(table).stream())
            .collect(Collectors.toSet());
  }

  Catalog withoutPartitions() {
    return new Catalog(
        catalog.tables().stream()
            .filter(table -> about(table.name(), null, Detail.PARTITION).isEmpty())
            .toList());
  }

  boolean isParent(TableInfo table) {
    return !about(table.name(), null, Detail.PARENT).isEmpty();
  }

  BaseType baseType(TableInfo table, ColumnInfo column) {
    return requireNonNull(baseTypes.get(new Place(table.name(), column.name())));
  }

  List<String> about(TableInfo table, ColumnInfo column, Detail detail) {
    return about(table.name(), column.name(), detail);
  }

  List<String> checkNames(TableInfo table) {
    return about(table.name(), null, Detail.CHECK_NAME).stream().map(inspection::natural).toList();
  }

  Set<String> allCheckNames() {
    return allCheckNames;
  }

  /** Of a column's domain, and then of each one beneath that. */
  List<String> aboutDomains(TableInfo table, ColumnInfo column, Detail detail) {
    List<String> found = new ArrayList<>();
    for (List<String> domain = about(table, column, Detail.DOMAIN);
        !domain.isEmpty();
        domain = aboutType(domain.get(0), Detail.DOMAIN)) {
      found.addAll(aboutType(domain.get(0), detail));
    }
    return found;
  }

  List<String> aboutType(String name, Detail detail) {
    return about(new TableName(TYPES, inspection.natural(name)), null, detail);
  }

  /** The columns of each of a table's partial unique indexes. */
  Collection<List<String>> partialKeys(TableInfo table) {
    Map<String, List<String>> byIndex = new HashMap<>();
    for (ColumnInfo column : table.columns()) {
      about(table, column, Detail.PARTIAL_UNIQUE_INDEX)
          .forEach(
              index ->
                  byIndex.computeIfAbsent(index, first -> new ArrayList<>()).add(column.name()));
    }
    return byIndex.values();
  }

  private List<String> about(TableName table, @Nullable String column, Detail detail) {
    return details.getOrDefault(new Subject(new Place(table, column), detail), List.of());
  }
}
