package dev.sluice.generator.output;

import static java.util.stream.Collectors.joining;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.IndexInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Ddl;
import dev.sluice.dialect.Dialect;
import dev.sluice.generator.domain.Association;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Constraints;
import dev.sluice.generator.domain.Domain;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Scope;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the script that makes a model's tables in one database, in its dialect's own words. */
final class DdlWriter {
  /** With room for a suffix and a number within PostgreSQL's 63 bytes. */
  private static final int LONGEST_STEM = 50;

  private final Dialect dialect;
  private final Ddl ddl;
  private final boolean hasTablespaces;
  private final Scope names = Scope.exact();
  private final List<String> statements = new ArrayList<>();
  private final Map<TableName, List<List<String>>> indexed = new HashMap<>();

  DdlWriter(String database) {
    dialect = Dialect.named(database).orElseThrow();
    ddl = dialect.ddl();
    hasTablespaces = database.equals("postgresql");
  }

  String script(Domain domain) {
    domain.entities().stream().filter(each -> each.parent == null).forEach(this::table);
    domain.constraints().links().forEach(this::table);
    for (Constraints.Reference each : domain.constraints().references()) {
      refer(
          each.child().root().table,
          Attribute.columns(each.foreign()),
          each.parent(),
          each.referred(),
          each.cascades());
    }
    return statements.stream().map(statement -> statement + ";\n").collect(joining());
  }

  private void table(Entity root) {
    Map<String, ColumnInfo> columns = new LinkedHashMap<>();
    List<Entity> concrete = root.family().filter(each -> each.concrete).toList();
    for (Attribute attribute :
        concrete.stream()
            .flatMap(each -> each.allAttributes().stream())
            .filter(each -> each.persistent)
            .toList()) {
      boolean required =
          concrete.stream()
              .allMatch(
                  each -> each.attribute(attribute.name).filter(own -> own.required).isPresent());
      columns.putIfAbsent(
          attribute.column,
          column(
              attribute.column,
              attribute.columnType(),
              required,
              attribute.identity,
              attribute.comment));
    }
    if (root.isInHierarchy()) {
      columns.put(
          root.discriminatorColumn(),
          column(
              root.discriminatorColumn(), ColumnType.of(SqlType.of(Kind.TEXT)), true, false, null));
    }
    create(
        root.table,
        root.comment,
        List.copyOf(columns.values()),
        Attribute.columns(root.primaryKey()),
        root.tablespace);
    root.family()
        .flatMap(each -> each.indexes.stream())
        .map(index -> Attribute.columns(index.attributes()))
        .distinct()
        .forEach(key -> index(root.table, key, true));
  }

  private void table(Constraints.LinkTable table) {
    Association.Link link = table.link();
    List<Attribute> keys =
        Stream.concat(table.from().primaryKey().stream(), table.to().primaryKey().stream())
            .toList();
    List<String> both = Stream.concat(link.from().stream(), link.to().stream()).toList();
    TableName name = new TableName(null, link.table());
    create(
        name,
        table.comment(),
        IntStream.range(0, both.size())
            .mapToObj(i -> column(both.get(i), keys.get(i).columnType(), true, false, null))
            .toList(),
        both,
        table.from().root().tablespace);
    refer(name, link.from(), table.from(), table.from().primaryKey(), true);
    refer(name, link.to(), table.to(), table.to().primaryKey(), true);
  }

  private ColumnInfo column(
      String name, ColumnType type, boolean required, boolean identity, @Nullable String comment) {
    return new ColumnInfo(
        name, dialect.syntax().columnType(type), type, required, null, identity, null, comment);
  }

  private void create(
      TableName name,
      @Nullable String comment,
      List<ColumnInfo> columns,
      List<String> key,
      @Nullable String tablespace) {
    statements.add(
        ddl.createTable(
                new TableInfo(name, true, false, comment, columns, key, List.of(), List.of()))
            + (hasTablespaces && tablespace != null
                ? " TABLESPACE " + dialect.syntax().quote(tablespace)
                : ""));
    indexesOf(name).add(key);
    if (comment != null) {
      statements.add(ddl.comment(name, null, comment));
    }
    for (ColumnInfo column : columns) {
      if (column.comment() != null) {
        statements.add(ddl.comment(name, column.name(), column.comment()));
      }
    }
  }

  private void index(TableName table, List<String> columns, boolean unique) {
    statements.add(
        ddl.addIndex(
            table,
            new IndexInfo(name(table, columns, unique ? "key" : "idx"), columns, unique, unique)));
    indexesOf(table).add(columns);
  }

  private void refer(
      TableName table,
      List<String> columns,
      Entity parent,
      List<Attribute> referred,
      boolean cascades) {
    if (!ddl.indexesForeignKeys()
        && indexesOf(table).stream()
            .noneMatch(index -> Collections.indexOfSubList(index, columns) == 0)) {
      index(table, columns, false);
    }
    statements.add(
        ddl.addForeignKey(
            table,
            new ForeignKeyInfo(
                name(table, columns, "fkey"),
                columns,
                parent.root().table,
                Attribute.columns(referred),
                cascades)));
  }

  private List<List<String>> indexesOf(TableName table) {
    return indexed.computeIfAbsent(table, first -> new ArrayList<>());
  }

  private String name(TableName table, List<String> columns, String suffix) {
    String stem =
        (table.name() + "_" + String.join("_", columns))
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9_]", "");
    return names.claim(stem.substring(0, Math.min(stem.length(), LONGEST_STEM)) + "_" + suffix);
  }
}
