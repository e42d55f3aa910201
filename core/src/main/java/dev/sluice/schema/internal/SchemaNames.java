package dev.sluice.schema.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Inspection;
import dev.sluice.mapping.TableName;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/** Compares names as one database does, and makes those of indexes and foreign keys. */
record SchemaNames(Inspection inspection) {
  static final String INDEX = "ix";
  static final String FOREIGN_KEY = "fk";

  /** An index that serves a foreign key, which the planned classes alone may not reveal. */
  static final String REFERENCE = "rx";

  /** A domain's check, which its column keeps when it gets another type. */
  static final String CHECK = "ck";

  /**
   * The name of the constraint that marks a table as Sluice's own. It follows from the table's, so
   * a copy of the table is not taken for one.
   */
  static String mark(String table) {
    String whole = make("tb", new TableName(null, table), List.of(), "");
    return "%.30s_sluice%s"
        .formatted(
            whole.substring(0, whole.length() - 11).replaceFirst("_$", ""),
            whole.substring(whole.length() - 11));
  }

  /** A checksum keeps names apart that joining, or cutting to 63 bytes, would make equal. */
  static String make(String sort, TableName table, List<String> columns, Object distinction) {
    CRC32 checksum = new CRC32();
    checksum.update(
        (table.name() + '\0' + String.join("\0", columns) + '\0' + distinction).getBytes(UTF_8));
    String stem =
        (table.name() + "_" + String.join("_", columns))
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9_]", "");
    return "%.50s_%s%08x".formatted(stem, sort, checksum.getValue());
  }

  /** Whether {@link #make} made it. What others have made is never dropped for being unmapped. */
  static boolean isOwn(String sort, String name) {
    return name.matches(".*_" + sort + "[0-9a-f]{8}");
  }

  boolean same(String one, String other) {
    return inspection.fold(one).equals(inspection.fold(other));
  }

  boolean same(List<String> some, List<String> others) {
    return some.size() == others.size() && startsWith(some, others);
  }

  boolean sameInAnyOrder(List<String> some, List<String> others) {
    return some.size() == others.size() && some.stream().allMatch(name -> contains(others, name));
  }

  boolean startsWith(List<String> names, List<String> start) {
    return names.size() >= start.size()
        && IntStream.range(0, start.size()).allMatch(i -> same(names.get(i), start.get(i)));
  }

  boolean contains(List<String> names, String name) {
    return names.stream().anyMatch(each -> same(each, name));
  }

  Optional<TableInfo> table(Catalog live, TableName name) {
    String schema = name.schema();
    return live.tables().stream()
        .filter(
            table ->
                same(table.name().name(), name.name())
                    && (schema == null
                        ? table.visible()
                        : same(String.valueOf(table.name().schema()), schema)))
        .findFirst();
  }

  Optional<ColumnInfo> column(TableInfo table, String name) {
    return table.columns().stream().filter(column -> same(column.name(), name)).findFirst();
  }

  /** Whether no two rows can agree in those columns. */
  boolean isUnique(TableInfo table, List<String> columns) {
    return sameInAnyOrder(table.primaryKey(), columns)
        || table.indexes().stream()
            .anyMatch(index -> index.unique() && sameInAnyOrder(index.columns(), columns));
  }
}
