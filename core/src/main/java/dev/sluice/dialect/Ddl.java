package dev.sluice.dialect;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.sluice.annotation.Machinery;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.IndexInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a database's schema is changed. The defaults are standard SQL. */
@Machinery
public abstract class Ddl {
  /** The database's syntax. */
  protected final Syntax syntax;

  /** For subclasses. */
  protected Ddl(Syntax syntax) {
    this.syntax = syntax;
  }

  /** What follows the type of a key column so that the database generates its values. */
  protected abstract String generated(Kind kind);

  /** Gives a column another type. It fails rather than cut a value short. */
  public abstract String changeType(TableName table, String column, ColumnType from, ColumnType to);

  /** Gives an enum column the labels of {@code to} that it lacks, and keeps those that it has. */
  public abstract List<String> addLabels(
      TableName table, String column, ColumnType from, ColumnType to);

  /** Whether the database indexes the columns of a foreign key by itself. */
  public abstract boolean indexesForeignKeys();

  /**
   * Makes other schema changes wait until this transaction ends. It is empty where changing the
   * schema commits, so that a migration cannot be one transaction.
   */
  public Optional<String> lock() {
    return Optional.empty();
  }

  /** Makes an enum type unless it exists; empty where columns list their own labels. */
  public Optional<String> createEnum(SqlType.EnumType type) {
    return Optional.empty();
  }

  /** Drops an enum type unless it is still used; empty where columns list their own labels. */
  public Optional<String> dropEnum(SqlType.EnumType type) {
    return Optional.empty();
  }

  /** What follows a column's type so that the database computes it. */
  protected String computed(String expression) {
    return "GENERATED ALWAYS AS (" + expression + ")";
  }

  /** Makes a schema unless it exists. */
  public String createSchema(String name) {
    return "CREATE SCHEMA IF NOT EXISTS " + syntax.quote(name);
  }

  /** Makes a table with its columns and primary key. */
  public String createTable(TableInfo table) {
    return createTable(table, Stream.empty());
  }

  /** As {@link #createTable}, with the {@link #addMark mark} of that name. */
  public String createMarkedTable(TableInfo table, String mark) {
    return createTable(table, Stream.of(check(mark, "TRUE")));
  }

  /** Adds a constraint that allows everything, and whose name says that Sluice made the table. */
  public String addMark(TableName table, String name) {
    return addCheck(table, name, "TRUE");
  }

  /** Adds a check constraint. */
  public String addCheck(TableName table, String name, String condition) {
    return alter(table) + "ADD " + check(name, condition);
  }

  /**
   * Gives a column of text another length, and leaves how it compares as it is. It is empty if its
   * type cannot have that length.
   *
   * @param collation as {@link Inspection.Detail#COLLATION}, or empty
   */
  public Optional<String> resizeText(
      TableName table, ColumnInfo column, String baseType, String collation, ColumnType to) {
    return Optional.of(changeType(table, column.name(), requireNonNull(column.type()), to));
  }

  /** Gives a column one of its {@link Inspection.Detail#SETTING settings}. */
  public String restore(TableName table, String column, String setting) {
    return alter(table, column) + setting;
  }

  /** Lets the sequence of a column that was widened go as far, unless it does by itself. */
  public Optional<String> widenSequence(TableName table, ColumnInfo column, String sequence) {
    return Optional.empty();
  }

  /** Moves a column's sequence past the column's values, and never back. */
  public Optional<String> advanceSequence(TableName table, String column, String sequence) {
    return Optional.empty();
  }

  private String check(String name, String condition) {
    return "CONSTRAINT " + syntax.quote(name) + " CHECK (" + condition + ")";
  }

  private String createTable(TableInfo table, Stream<String> constraints) {
    Stream<String> key =
        table.primaryKey().isEmpty()
            ? Stream.empty()
            : Stream.of("PRIMARY KEY " + list(table.primaryKey()));
    return Stream.concat(
            table.columns().stream().map(this::definition), Stream.concat(key, constraints))
        .collect(joining(", ", "CREATE TABLE " + syntax.quote(table.name()) + " (", ")"));
  }

  /** Drops tables that may refer to each other, and fails if anything else depends on them. */
  public String dropTables(List<TableName> tables) {
    return tables.stream()
        .map(syntax::quote)
        .collect(joining(", ", "DROP TABLE IF EXISTS ", " RESTRICT"));
  }

  /** Renames a table within its schema. */
  public String renameTable(TableName from, String to) {
    return alter(from) + "RENAME TO " + syntax.quote(to);
  }

  /** Adds a column. */
  public String addColumn(TableName table, ColumnInfo column) {
    return alter(table) + "ADD COLUMN " + definition(column);
  }

  /** Drops a column. */
  public String dropColumn(TableName table, String column) {
    return alter(table) + "DROP COLUMN " + syntax.quote(column);
  }

  /** Renames a column. */
  public String renameColumn(TableName table, String from, String to) {
    return alter(table) + "RENAME COLUMN " + syntax.quote(from) + " TO " + syntax.quote(to);
  }

  /** Makes a column {@code NOT NULL}, or nullable. */
  public String setRequired(TableName table, String column, boolean required) {
    return alter(table, column) + (required ? "SET" : "DROP") + " NOT NULL";
  }

  /** Sets a column's default, or with null drops it. */
  public String setDefault(TableName table, String column, @Nullable String sql) {
    return alter(table, column) + (sql == null ? "DROP DEFAULT" : "SET DEFAULT " + sql);
  }

  /** Puts a column's default in place of its nulls. */
  public String fillNulls(TableName table, String column) {
    return "UPDATE %s SET %s = DEFAULT WHERE %2$s IS NULL"
        .formatted(syntax.quote(table), syntax.quote(column));
  }

  /** Sets the comment of a column, or with null of the table. */
  public String comment(TableName table, @Nullable String column, String text) {
    return "COMMENT ON "
        + (column == null
            ? "TABLE " + syntax.quote(table)
            : "COLUMN " + syntax.quote(table) + "." + syntax.quote(column))
        + " IS "
        + syntax.literal(text);
  }

  /** Adds an index or a unique constraint. */
  public String addIndex(TableName table, IndexInfo index) {
    return index.unique()
        ? alter(table)
            + "ADD CONSTRAINT "
            + syntax.quote(index.name())
            + " UNIQUE "
            + list(index.columns())
        : "CREATE INDEX "
            + syntax.quote(index.name())
            + " ON "
            + syntax.quote(table)
            + " "
            + list(index.columns());
  }

  /** Drops an index or a unique constraint. */
  public String dropIndex(TableName table, IndexInfo index) {
    return index.constraint()
        ? dropConstraint(table, index.name())
        : "DROP INDEX " + syntax.quote(new TableName(table.schema(), index.name()));
  }

  /** Adds a foreign key. */
  public String addForeignKey(TableName table, ForeignKeyInfo key) {
    return alter(table)
        + "ADD CONSTRAINT "
        + syntax.quote(key.name())
        + " FOREIGN KEY "
        + list(key.columns())
        + " REFERENCES "
        + syntax.quote(key.target())
        + " "
        + list(key.targetColumns())
        + (key.cascades() ? " ON DELETE CASCADE" : "");
  }

  /** Drops a foreign key or another constraint. */
  public String dropConstraint(TableName table, String name) {
    return alter(table) + "DROP CONSTRAINT " + syntax.quote(name);
  }

  /** The start of a statement that alters a column. */
  protected final String alter(TableName table, String column) {
    return alter(table) + "ALTER COLUMN " + syntax.quote(column) + " ";
  }

  private String alter(TableName table) {
    return "ALTER TABLE " + syntax.quote(table) + " ";
  }

  private String definition(ColumnInfo column) {
    return syntax.quote(column.name())
        + " "
        + column.typeName()
        + (column.generated()
            ? " " + generated(requireNonNull(column.type()).sqlType().kind())
            : "")
        + (column.expression() != null ? " " + computed(column.expression()) : "")
        + (column.defaultSql() != null ? " DEFAULT " + column.defaultSql() : "")
        + (column.required() ? " NOT NULL" : "");
  }

  private String list(List<String> columns) {
    return columns.stream().map(syntax::quote).collect(joining(", ", "(", ")"));
  }
}
