package dev.sluice.documents.tables;

import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.xml.Xml;
import dev.sluice.documents.xml.internal.XmlNames;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.TableName;
import java.util.List;
import java.util.Map;

/** A format as it holds the rows of one table: what it calls each column. */
final class RowDocument {

  private final RowFormat format;
  private final TableName table;
  private final RecordFormat<Object[]> anyColumns;

  RowDocument(RowFormat format, TableName table) {
    this.format = format;
    this.table = table;
    this.anyColumns =
        format.of(
            ColumnForms.mappings(
                table, List.of(ColumnForms.optional("_", ColumnForms.TEXT)), List.of()));
  }

  /** The format, for questions that do not depend on the columns. */
  RecordFormat<Object[]> anyColumns() {
    return anyColumns;
  }

  /** The format of arrays that hold these columns, some of which it knows by {@code aliases}. */
  RecordFormat<Object[]> of(
      List<ColumnSpec> columns, List<String> key, Map<String, String> aliases) {
    RecordFormat<Object[]> made =
        format.of(
            ColumnForms.mappings(
                table,
                columns.stream()
                    .map(column -> ColumnForms.renamed(column, field(column.name(), aliases)))
                    .toList(),
                key.stream().map(column -> field(column, aliases)).toList()));
    // A column that no record names would be loaded as its default.
    return made instanceof Xml<Object[]> xml ? xml.namingEveryProperty() : made;
  }

  /** In XML, a character that a name cannot hold is spelt as in SQL/XML: a space is _x0020_. */
  String field(String column, Map<String, String> aliases) {
    String name = aliases.getOrDefault(column, column);
    return anyColumns instanceof Xml ? XmlNames.ofColumn(name) : name;
  }
}
