package dev.sluice.schema.internal;

import static java.util.Objects.requireNonNull;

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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A wanted table beside the live one that is to become it, under its own or its former names. */
final class TablePair {
  final TableInfo wanted;
  final @Nullable TableInfo live;

  /** The live column that each wanted one comes from, by wanted name. */
  final Map<String, ColumnInfo> sources = new HashMap<>();

  /** The wanted names of those whose live default already means the wanted one. */
  final Set<String> defaultKept = ConcurrentHashMap.newKeySet();

  /** The wanted names of those whose default is the database's own business. */
  final Set<String> databaseFilled = new HashSet<>();

  final Model<?> model;
  final List<List<String>> repeating;

  /** The constraint that marks the live table as Sluice's own. */
  final @Nullable String mark;

  /** Whether the table follows its mapping in what that leaves unsaid too. */
  final boolean own;

  TablePair(Model<?> model, WantedSchema all, LiveSchema schema, SchemaNames names) {
    FormerNames former = all.formerNames(model);
    TableInfo wanted = all.table(model);
    Optional<String> liveName =
        Stream.concat(Stream.of(model.table().name()), former.table().stream())
            .filter(
                name ->
                    names
                        .table(schema.catalog, new TableName(model.table().schema(), name))
                        .isPresent())
            .findFirst();
    TableInfo found =
        liveName
            .flatMap(
                name -> names.table(schema.catalog, new TableName(model.table().schema(), name)))
            .orElse(null);
    this.model = model;
    this.wanted = wanted;
    this.repeating = all.repeating(model.table());
    this.live = found;
    this.mark =
        found == null
            ? null
            : schema.checkNames(found).stream()
                .filter(check -> check.startsWith(SchemaNames.mark(liveName.orElseThrow())))
                .findFirst()
                .orElse(null);
    this.own = found == null || mark != null || names.inspection().details().isEmpty();
    for (Property property : model.properties()) {
      ColumnSpec column = property.column();
      if (found != null) {
        names
            .column(found, column.name())
            .or(
                () ->
                    former.byColumn().getOrDefault(column.name(), List.of()).stream()
                        .filter(name -> names.column(wanted, name).isEmpty())
                        .flatMap(name -> names.column(found, name).stream())
                        .findFirst())
            .ifPresent(source -> sources.put(column.name(), source));
      }
      if (property.role() == Property.Role.COMPUTED || model.key().contains(property)) {
        databaseFilled.add(column.name());
      }
    }
  }

  /** The names that those live columns will have, or empty if any will be dropped. */
  Optional<List<String>> renamed(List<String> liveColumns) {
    List<String> future = liveColumns.stream().flatMap(name -> renamed(name).stream()).toList();
    return future.size() == liveColumns.size() ? Optional.of(future) : Optional.empty();
  }

  private Optional<String> renamed(String liveColumn) {
    return sources.entrySet().stream()
        .filter(source -> source.getValue().name().equals(liveColumn))
        .map(Map.Entry::getKey)
        .findFirst()
        .or(() -> own ? Optional.empty() : Optional.of(liveColumn));
  }

  /** What SQL calls the live table before any renaming. */
  TableName liveName(SchemaNames names) {
    String has = requireNonNull(live).name().name();
    return names.same(has, wanted.name().name())
        ? wanted.name()
        : new TableName(wanted.name().schema(), has);
  }

  /** How a message names one of its columns. */
  String subject(ColumnInfo column) {
    return "column " + wanted.name() + "." + column.name();
  }
}
