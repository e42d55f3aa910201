package dev.sluice.documents.tables;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.mapping.ColumnSpec;
import java.util.List;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Foreign keys that are stored as null at first, and set once the rows that they refer to are
 * there.
 */
final class PostponedReferences {
  private final StoredTable table;
  private final List<ColumnSpec> columns;
  private final List<ColumnSpec> postponed;
  private final int[] places;

  /** For rows that hold {@code columns}. It passes over the keys that cannot wait. */
  PostponedReferences(StoredTable table, List<ColumnSpec> columns, List<ForeignKeyInfo> keys) {
    List<String> names =
        keys.stream().flatMap(key -> nullable(table.info(), key).stream()).toList();
    this.table = table;
    this.columns = columns;
    this.postponed =
        columns.stream()
            .filter(column -> table.isKeyedBy(columns) && names.contains(column.name()))
            .toList();
    this.places = postponed.stream().mapToInt(columns::indexOf).toArray();
  }

  /** The columns of a key that can be null for a while, which is enough to refer to nothing. */
  static List<String> nullable(TableInfo table, ForeignKeyInfo key) {
    return table.columns().stream()
        .filter(column -> !table.primaryKey().isEmpty() && key.columns().contains(column.name()))
        .filter(column -> !column.required() && column.expression() == null)
        .map(ColumnInfo::name)
        .filter(name -> !key.target().equals(table.name()) || !key.targetColumns().contains(name))
        .toList();
  }

  boolean isEmpty() {
    return postponed.isEmpty();
  }

  /** The rows with null in place of the references. */
  Flux<Object[]> leaveOut(Flux<Object[]> rows) {
    return isEmpty()
        ? rows
        : rows.doOnNext(row -> IntStream.of(places).forEach(place -> row[place] = null));
  }

  /** Sets the references of rows that are stored, in one transaction. It may be run again. */
  Mono<Void> fillIn(Flux<Object[]> rows) {
    if (isEmpty()) {
      return Mono.empty();
    }
    List<ColumnSpec> written =
        columns.stream()
            .filter(
                column ->
                    postponed.contains(column) || table.info().primaryKey().contains(column.name()))
            .toList();
    return table
        .store(written)
        .updateAll(
            rows.filter(row -> IntStream.of(places).anyMatch(place -> row[place] != null))
                .map(ColumnForms.selecting(written, columns)))
        .then();
  }
}
