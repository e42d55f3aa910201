package dev.sluice.documents.tables;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Describes the table that a document's fields need. */
final class NewTables {
  private static final Pattern WORDS =
      Pattern.compile("[\\p{L}\\p{Nd}]+(?:[ _-]+[\\p{L}\\p{Nd}]+)*");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[ _-]+|(?<=\\p{Ll})(?=\\p{Lu})");

  private NewTables() {}

  static TableInfo forFields(TableName name, List<ColumnSpec> fields, NameFolding folding) {
    List<String> names = columnNames(ColumnForms.names(fields), folding);
    List<ColumnInfo> columns = new ArrayList<>();
    for (ColumnSpec field : fields) {
      String type = typeName(field.type().sqlType().kind());
      columns.add(
          new ColumnInfo(
              names.get(columns.size()), type, field.type(), false, null, false, null, null));
    }
    return new TableInfo(
        name, name.schema() == null, false, null, columns, List.of(), List.of(), List.of());
  }

  /** Words become snake case, which needs no quotes. Other names, and any that would meet, stay. */
  static List<String> columnNames(List<String> fields, NameFolding folding) {
    List<String> plain = fields.stream().map(NewTables::snakeCase).map(folding::stored).toList();
    return IntStream.range(0, fields.size())
        .mapToObj(i -> (Collections.frequency(plain, plain.get(i)) > 1 ? fields : plain).get(i))
        .toList();
  }

  private static String snakeCase(String field) {
    return WORDS.matcher(field).matches()
        ? BETWEEN_WORDS.matcher(field).replaceAll("_").toLowerCase(Locale.ROOT)
        : field;
  }

  private static String typeName(Kind kind) {
    return switch (kind) {
      case DATE_TIME -> "timestamp";
      case INSTANT -> "timestamp with time zone";
      default -> kind.name().toLowerCase(Locale.ROOT);
    };
  }
}
