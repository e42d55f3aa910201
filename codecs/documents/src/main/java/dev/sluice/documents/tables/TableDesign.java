package dev.sluice.documents.tables;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.IndexInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.documents.internal.values.Numbers;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table of one database as it can be made in another, and what is lost on the way. */
final class TableDesign {
  private static final int LONGEST_TEXT = 10_485_760;
  private static final int MOST_DIGITS = 1000;

  /** A constant that both databases spell alike, and the cast that PostgreSQL shows after it. */
  private static final Pattern CONSTANT =
      Pattern.compile(
          "(?i)(-?\\d+(?:\\.\\d+)?|true|false|current_date|current_timestamp|localtimestamp"
              + "|'(?:[^'\\\\]|'')*+')(?:::[\\w \"]+)?");

  private static final Pattern PADDED =
      Pattern.compile("(?i)(character|char|bpchar)(\\(\\d+\\))?(\\[]| ARRAY)?");

  private static final Pattern RANDOM_UUID = Pattern.compile("(?i)(gen_)?random_uuid\\(\\)");

  private final TableInfo source;
  private final ColumnForms forms;
  private final List<String> notes = new ArrayList<>();
  private final List<ColumnInfo> columns;

  TableDesign(TableInfo source, ColumnForms forms) {
    this.source = source;
    this.forms = forms;
    this.columns = source.columns().stream().map(this::column).toList();
  }

  /** A table that its bare name reaches goes to the target's own schema. */
  static TableName nameInTarget(TableInfo source) {
    return source.visible() ? new TableName(null, source.name().name()) : source.name();
  }

  /** The columns and the primary key, which is all that a table has while it is filled. */
  TableInfo bare() {
    return table(List.of(), List.of());
  }

  /** With the indexes, and the foreign keys to those tables that are {@code copied} too. */
  TableInfo whole(Map<TableName, TableName> copied) {
    return table(
        source.indexes().stream().filter(this::isPortable).toList(),
        source.foreignKeys().stream()
            .filter(key -> copied.containsKey(key.target()))
            .map(
                key ->
                    new ForeignKeyInfo(
                        key.name(),
                        key.columns(),
                        requireNonNull(copied.get(key.target())),
                        key.targetColumns(),
                        key.cascades()))
            .toList());
  }

  List<String> notes(Set<TableName> copied) {
    return Stream.of(
            notes.stream(),
            source.indexes().stream()
                .filter(index -> !isPortable(index))
                .map(index -> "The index " + index.name() + " is left out."),
            source.foreignKeys().stream()
                .filter(key -> !copied.contains(key.target()))
                .map(key -> "The foreign key to " + key.target() + " is left out."))
        .flatMap(some -> some)
        .toList();
  }

  private TableInfo table(List<IndexInfo> indexes, List<ForeignKeyInfo> keys) {
    return new TableInfo(
        nameInTarget(source),
        source.visible(),
        false,
        source.comment(),
        columns,
        source.primaryKey(),
        indexes,
        keys);
  }

  /**
   * An index for searching within values would become one that sorts them, and limits their size.
   */
  private boolean isPortable(IndexInfo index) {
    return index.unique()
        || index.columns().stream()
            .map(name -> source.column(name).orElseThrow())
            .allMatch(
                column ->
                    column.type() != null
                        && !column.type().sqlType().array()
                        && column.type().sqlType().kind() != Kind.JSON);
  }

  private ColumnInfo column(ColumnInfo column) {
    ColumnType type = type(column);
    Kind kind = type.sqlType().kind();
    String given = column.defaultSql();
    boolean generated =
        Numbers.isWhole(kind)
            ? StoredTable.hasSequence(column) && column.required()
            : kind == Kind.UUID && given != null && RANDOM_UUID.matcher(given).matches();
    String kept = generated || given == null ? null : constant(given, type);
    if (column.expression() != null) {
      notes.add("The computed column " + column.name() + " is a plain one, with its values.");
    } else if (!generated && kept == null && (given != null || column.generated())) {
      notes.add("The default of " + column.name() + " is left out.");
    }
    return new ColumnInfo(
        column.name(),
        column.typeName(),
        type,
        column.required(),
        kept,
        generated,
        null,
        column.comment());
  }

  private ColumnType type(ColumnInfo column) {
    ColumnType type = column.type();
    boolean ofMonths = column.typeName().matches("INTERVAL (YEAR|MONTH).*");
    if (type == null || ofMonths || forms.isAskedAsText(column.name())) {
      notes.add("The column %s is text, not %s.".formatted(column.name(), column.typeName()));
      return forms.of(column).type();
    }
    SqlType held = type.sqlType();
    if (PADDED.matcher(column.typeName()).matches()) {
      notes.add(
          "The column %s is varchar, not char, so its padding counts in comparisons."
              .formatted(column.name()));
    } else if (column.typeName().equals("json")) {
      notes.add(
          "The column %s may not keep the spacing, order and repeated keys of its JSON."
              .formatted(column.name()));
    }
    if (held.kind() == Kind.JSON && held.array()) {
      notes.add("The column " + column.name() + " is an array of text, not of JSON.");
      return ColumnType.of(SqlType.of(Kind.TEXT).asArray());
    } else if (held.enumType() != null && held.enumType().name().equals("ENUM")) {
      // The column lists its own labels, and so its type has no name.
      String name = source.name().name() + "_" + column.name();
      return ColumnType.of(
          new SqlType(
              Kind.TEXT, held.array(), new SqlType.EnumType(name, held.enumType().labels())));
    }
    boolean beyondLimits =
        type.length() > LONGEST_TEXT
            || type.precision() > MOST_DIGITS
            || type.scale() > type.precision();
    return beyondLimits ? ColumnType.of(held) : type;
  }

  private static @Nullable String constant(String sql, ColumnType type) {
    Matcher constant = CONSTANT.matcher(sql.equals("now()") ? "CURRENT_TIMESTAMP" : sql);
    boolean spelledAlike =
        !type.sqlType().array()
            && !Set.of(Kind.JSON, Kind.BYTES, Kind.BLOB, Kind.DURATION)
                .contains(type.sqlType().kind());
    return spelledAlike && constant.matches() ? constant.group(1) : null;
  }
}
