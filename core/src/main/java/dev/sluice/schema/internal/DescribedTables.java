package dev.sluice.schema.internal;

import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.IndexInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Ddl;
import dev.sluice.dialect.Dialect;
import dev.sluice.mapping.TableName;
import dev.sluice.schema.Migration;
import dev.sluice.schema.internal.MigrationSteps.Phase;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Plans the making of tables that have a description in place of a class. */
final class DescribedTables {
  private final Dialect dialect;
  private final Ddl ddl;
  private final SchemaNames names;
  private final Catalog live;
  private final MigrationSteps steps = new MigrationSteps();

  /** Databases differ in which of these may share a name, so none do. */
  private final Set<String> taken = new HashSet<>();

  DescribedTables(Dialect dialect, LiveSchema live) {
    this.dialect = dialect;
    this.ddl = dialect.ddl();
    this.names = new SchemaNames(dialect.inspection());
    this.live = live.catalog;
    for (TableInfo table : this.live.tables()) {
      take(table.name().name());
      take(table.name().name() + "_pkey");
      table.indexes().forEach(index -> take(index.name()));
      table.foreignKeys().forEach(key -> take(key.name()));
    }
    live.allCheckNames().forEach(this::take);
  }

  Migration creation(List<TableInfo> tables) {
    tables.forEach(table -> take(table.name().name()));
    for (TableInfo table : tables) {
      Optional<TableInfo> found = names.table(live, table.name());
      if (found.isEmpty()) {
        create(table);
      }
      addIndexes(table, found.map(TableInfo::indexes).orElse(List.of()));
      addForeignKeys(table, found.map(TableInfo::foreignKeys).orElse(List.of()));
    }
    return new Migration(steps.inOrder(), List.of());
  }

  private void create(TableInfo table) {
    TableName name = table.name();
    String schema = name.schema();
    if (schema != null
        && live.tables().stream().noneMatch(other -> schema.equals(other.name().schema()))) {
      steps.safe(Phase.PREPARE, "make schema " + schema, ddl.createSchema(schema));
    }
    comment(name, null, table.comment());
    List<ColumnInfo> columns = new ArrayList<>();
    for (ColumnInfo column : table.columns()) {
      columns.add(spelled(column));
      comment(name, column.name(), column.comment());
      Optional.ofNullable(column.type())
          .map(type -> type.sqlType().enumType())
          .flatMap(ddl::createEnum)
          .ifPresent(sql -> steps.safe(Phase.PREPARE, "make the type of " + column.name(), sql));
    }
    TableInfo spelled =
        new TableInfo(name, true, false, null, columns, table.primaryKey(), List.of(), List.of());
    steps.safe(Phase.CHANGE, "make table " + name, ddl.createTable(spelled));
  }

  private ColumnInfo spelled(ColumnInfo column) {
    return new ColumnInfo(
        column.name(),
        column.type() == null ? column.typeName() : dialect.syntax().columnType(column.type()),
        column.type(),
        column.required(),
        column.generated() ? null : column.defaultSql(),
        column.generated(),
        column.expression(),
        null);
  }

  private void comment(TableName table, @Nullable String column, @Nullable String text) {
    if (text != null) {
      steps.safe(Phase.COMMENT, "comment on " + table, ddl.comment(table, column, text));
    }
  }

  private void addIndexes(TableInfo table, List<IndexInfo> present) {
    for (IndexInfo index : table.indexes()) {
      if (present.stream()
          .noneMatch(
              has ->
                  has.unique() == index.unique() && names.same(has.columns(), index.columns()))) {
        String name = free(index.name(), table, index.columns());
        steps.safe(
            Phase.ADD_INDEX,
            "add index " + name,
            ddl.addIndex(
                table.name(),
                new IndexInfo(name, index.columns(), index.unique(), index.unique())));
      }
    }
  }

  private void addForeignKeys(TableInfo table, List<ForeignKeyInfo> present) {
    for (ForeignKeyInfo key : table.foreignKeys()) {
      if (present.stream()
          .noneMatch(
              has ->
                  names.same(has.columns(), key.columns())
                      && names.same(has.target().name(), key.target().name()))) {
        String name = free(key.name(), table, key.columns());
        steps.safe(
            Phase.ADD_FOREIGN_KEY,
            "add foreign key " + name,
            ddl.addForeignKey(
                table.name(),
                new ForeignKeyInfo(
                    name, key.columns(), key.target(), key.targetColumns(), key.cascades())));
      }
    }
  }

  /** H2 numbers the constraints that it names, and an inspection does not show all of them. */
  private String free(String wanted, TableInfo table, List<String> columns) {
    boolean usable = wanted.matches("(?!constraint_)[\\x20-\\x7E]{1,63}") && take(wanted);
    return usable ? wanted : SchemaNames.make("n", table.name(), columns, wanted);
  }

  private boolean take(String name) {
    return taken.add(name.toLowerCase(Locale.ROOT));
  }
}
