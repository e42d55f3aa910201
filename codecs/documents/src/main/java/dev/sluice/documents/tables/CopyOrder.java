package dev.sluice.documents.tables;

import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.TableName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;

/** An order in which tables can be filled, and the foreign keys that must wait until all are. */
final class CopyOrder {
  private final Map<TableName, List<ForeignKeyInfo>> postponed = new LinkedHashMap<>();

  /** Refuses a ring in which no foreign key can be null for a while. */
  CopyOrder(List<TableInfo> tables) {
    Map<TableName, TableInfo> left = new LinkedHashMap<>();
    tables.forEach(table -> left.put(table.name(), table));
    while (!left.isEmpty()) {
      TableInfo next =
          first(left, (table, key) -> false)
              .or(() -> first(left, CopyOrder::canWait))
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          "Some of the tables %s refer to each other in a ring, and no foreign key of it can be set later. Let the copy make these tables, or drop one of those keys until it is done."
                              .formatted(left.keySet())));
      postponed.put(
          next.name(),
          next.foreignKeys().stream().filter(key -> left.containsKey(key.target())).toList());
      left.remove(next.name());
    }
  }

  List<TableName> tables() {
    return List.copyOf(postponed.keySet());
  }

  /** The foreign keys of a table to itself, and to tables that are filled after it. */
  List<ForeignKeyInfo> postponed(TableName table) {
    return postponed.getOrDefault(table, List.of());
  }

  /** The first table whose keys to the other tables that are left are all {@code excused}. */
  private static Optional<TableInfo> first(
      Map<TableName, TableInfo> left, BiPredicate<TableInfo, ForeignKeyInfo> excused) {
    return left.values().stream()
        .filter(
            table ->
                table.foreignKeys().stream()
                    .filter(key -> left.containsKey(key.target()))
                    .allMatch(key -> key.target().equals(table.name()) || excused.test(table, key)))
        .findFirst();
  }

  private static boolean canWait(TableInfo table, ForeignKeyInfo key) {
    return !PostponedReferences.nullable(table, key).isEmpty();
  }
}
