package dev.sluice.schema.internal;

import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.TableName;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A wanted table beside the live one that is to become it, under its own or its former names. */
final class Pairing {
  final TableInfo wanted;
  final @Nullable TableInfo live;

  /** The live column that each wanted one comes from, by wanted name. */
  final Map<String, ColumnInfo> sources = new HashMap<>();

  /** The wanted names of those whose live default already means the wanted one. */
  final Set<String> defaultKept = ConcurrentHashMap.newKeySet();

  /** The wanted names of those whose default is the database's own business. */
  final Set<String> databaseFilled = new HashSet<>();

  Pairing(Model<?> model, TableInfo wanted, Catalog catalog, Names names) {
    this.wanted = wanted;
    TableInfo found =
        names
            .table(catalog, model.table())
            .or(
                () ->
                    Optional.ofNullable(model.spec().formerName())
                        .flatMap(
                            former ->
                                names.table(
                                    catalog, new TableName(model.table().schema(), former))))
            .orElse(null);
    this.live = found;
    for (Property property : model.properties()) {
      ColumnSpec column = property.column();
      if (found != null) {
        names
            .column(found, column.name())
            .or(
                () ->
                    Optional.ofNullable(column.formerName())
                        .filter(former -> names.column(wanted, former).isEmpty())
                        .flatMap(former -> names.column(found, former)))
            .ifPresent(source -> sources.put(column.name(), source));
      }
      if (property.role() == Property.Role.COMPUTED || model.key().contains(property)) {
        databaseFilled.add(column.name());
      }
    }
  }

  /** The names that those live columns will have, or empty if any will be dropped. */
  Optional<List<String>> renamed(List<String> liveColumns) {
    List<String> future =
        liveColumns.stream()
            .flatMap(
                name ->
                    sources.entrySet().stream()
                        .filter(source -> source.getValue().name().equals(name))
                        .map(Map.Entry::getKey))
            .toList();
    return future.size() == liveColumns.size() ? Optional.of(future) : Optional.empty();
  }
}
