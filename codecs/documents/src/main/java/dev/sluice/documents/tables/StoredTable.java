package dev.sluice.documents.tables;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.query.Field;
import dev.sluice.read.Query;
import dev.sluice.seal.Seal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A table or view that was found by its name, and has no mapped class. */
public final class StoredTable {
  private final Database db;
  private final TableInfo info;

  StoredTable(Database db, TableInfo info) {
    this.db = db;
    this.info = info;
  }

  /**
   * The table of that name, which may have a schema before it and be in another case. If there is
   * none, the error lists those that there are.
   */
  public static Mono<StoredTable> find(Database db, String name) {
    return Seal.result(
        db.schema().inspect().map(catalog -> new StoredTable(db, required(catalog, name))));
  }

  /** The table as the database describes it. */
  public TableInfo info() {
    return info;
  }

  /**
   * The value of a binary column, which is streamed when it is read. {@code key} has the text of
   * each part of the row's primary key. A missing row or a null is an error.
   */
  public Mono<Binary> binary(String column, List<String> key) {
    return Seal.result(Mono.defer(() -> readBinary(column, key)));
  }

  private Mono<Binary> readBinary(String column, List<String> key) {
    ColumnForms forms = new ColumnForms(Set.of());
    Kind kind = forms.typeOf(column(column)).sqlType().kind();
    if (kind != Kind.BYTES && kind != Kind.BLOB) {
      throw new InvalidInputException("Column " + column + " is not binary.");
    } else if (info.primaryKey().size() != key.size()) {
      throw new InvalidInputException(
          "Give one value for each column of the primary key: " + info.primaryKey() + ".");
    }
    List<ColumnSpec> columns = new ArrayList<>();
    columns.add(ColumnForms.optional(column, ColumnType.of(SqlType.of(Kind.BLOB))));
    Map<String, Object> wanted = new HashMap<>();
    for (int i = 0; i < key.size(); i++) {
      ColumnSpec part = forms.of(column(info.primaryKey().get(i)));
      columns.add(part);
      wanted.put(part.name(), part.type().sqlType().kind().parse(key.get(i)));
    }
    return store(columns)
        .where(wanted)
        .one()
        .switchIfEmpty(Mono.error(() -> new InvalidInputException("No row has that key.")))
        .flatMap(
            row ->
                row[0] instanceof Binary content
                    ? Mono.just(content)
                    : Mono.error(new InvalidInputException("The value is null.")));
  }

  static Optional<TableInfo> lookUp(Catalog catalog, String name) {
    List<TableInfo> tables = catalog.tables();
    return Stream.concat(
            tables.stream().filter(table -> names(table).anyMatch(name::equals)),
            tables.stream().filter(table -> names(table).anyMatch(name::equalsIgnoreCase)))
        .findFirst();
  }

  static TableInfo required(Catalog catalog, String name) {
    return lookUp(catalog, name)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "There is no table %s. The database has: %s."
                        .formatted(name, catalog.tables().stream().map(TableInfo::name).toList())));
  }

  /** Whether the database fills a column from a sequence, which given values do not move. */
  static boolean hasSequence(ColumnInfo column) {
    return column.generated()
        || (column.defaultSql() != null && column.defaultSql().matches("(?is)next ?val.*"));
  }

  Database db() {
    return db;
  }

  Store<Object[], Void> store(List<ColumnSpec> columns) {
    return db.storeOf(
        ColumnForms.mappings(info.name(), columns, info.primaryKey()).model(Object[].class),
        Void.class);
  }

  /** Every row, in key order if the key is among the columns. */
  Flux<Object[]> rows(List<ColumnSpec> columns) {
    Query<Object[], Void> query = store(columns).query();
    if (isKeyedBy(columns)) {
      for (String column : info.primaryKey()) {
        query = query.orderBy(Field.<Object[]>named(column).asc());
      }
    }
    return query.all();
  }

  /** A store for work that reads and writes no value. */
  Store<Object[], Void> anyColumn() {
    return store(List.of(ColumnForms.optional(info.columns().get(0).name(), ColumnForms.TEXT)));
  }

  Mono<Long> count() {
    return anyColumn().query().count();
  }

  boolean isKeyedBy(List<ColumnSpec> columns) {
    return !info.primaryKey().isEmpty()
        && ColumnForms.names(columns).containsAll(info.primaryKey());
  }

  ColumnInfo column(String name) {
    return info.column(name)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "%s has no column %s. It has: %s."
                        .formatted(
                            info.name(),
                            name,
                            info.columns().stream().map(ColumnInfo::name).toList())));
  }

  private static Stream<String> names(TableInfo table) {
    return table.visible()
        ? Stream.of(table.name().name(), table.name().toString())
        : Stream.of(table.name().toString());
  }
}
