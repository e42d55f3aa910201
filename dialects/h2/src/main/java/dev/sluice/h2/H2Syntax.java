package dev.sluice.h2;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Syntax;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.util.Locale;
import java.util.UUID;

/** H2's SQL, which is close to the standard. */
final class H2Syntax extends Syntax {
  /**
   * H2 folds a name in backticks as it does a bare one, to whichever case the database is set to.
   */
  @Override
  public String quote(String name) {
    String quote = name.equals(name.toLowerCase(Locale.ROOT)) ? "`" : "\"";
    return quote + name.replace(quote, quote + quote) + quote;
  }

  /** The driver binds text as a CLOB, which enum and UUID columns refuse. */
  @Override
  public String marker(int number, SqlType type) {
    String marker = "$" + number;
    if (type.array()) {
      return cast(marker, carrier(type));
    }
    return type.kind() == Kind.TEXT || type.kind() == Kind.JSON
        ? parsed(cast(marker, "VARCHAR"), type)
        : marker;
  }

  @Override
  public String returning(String write, String columns) {
    return "SELECT " + columns + " FROM FINAL TABLE (" + write + ") t";
  }

  @Override
  public String columnType(ColumnType column) {
    SqlType type = column.sqlType();
    String element;
    if (type.enumType() != null) {
      element =
          type.enumType().labels().stream().map(this::literal).collect(joining(", ", "ENUM(", ")"));
    } else if (column.length() > 0) {
      element = "VARCHAR(" + column.length() + ")";
    } else if (column.precision() > 0) {
      element = "NUMERIC(" + column.precision() + ", " + column.scale() + ")";
    } else {
      element =
          type.kind() == Kind.JSON
              ? "JSON"
              : type.kind() == Kind.BLOB ? "BLOB" : carrier(SqlType.of(type.kind()));
    }
    return type.array() ? element + " ARRAY" : element;
  }

  @Override
  protected String arrayOf(int number, TableName table, Property property) {
    return cast("$" + number, carrier(property.type()) + " ARRAY");
  }

  @Override
  protected String element(String name, Property property) {
    return parsed(name, property.type());
  }

  @Override
  protected String uploaded(int number) {
    return "$" + number;
  }

  /** Text would become a JSON string, and {@code FORMAT JSON} would make JSON's null of SQL's. */
  private static String parsed(String text, SqlType type) {
    return type.kind() == Kind.JSON ? cast("STRINGTOUTF8(" + text + ")", "JSON") : text;
  }

  /**
   * The type in which values travel, without loss. A bare {@code NUMERIC} would round to whole
   * numbers.
   */
  private static String carrier(SqlType type) {
    String element =
        switch (type.kind()) {
          case BOOLEAN, SMALLINT, INTEGER, BIGINT, REAL, UUID, DATE -> type.kind().name();
          case DOUBLE -> "DOUBLE PRECISION";
          case DECIMAL -> "DECFLOAT";
          case TEXT, JSON -> "VARCHAR";
          case INSTANT -> "TIMESTAMP(6) WITH TIME ZONE";
          case TIME -> "TIME(6)";
          case DATE_TIME -> "TIMESTAMP(6)";
          case DURATION -> "INTERVAL SECOND(18, 6)";
          case BYTES, BLOB -> "VARBINARY";
        };
    return type.array() ? element + " ARRAY" : element;
  }

  private static String cast(String value, String type) {
    return "CAST(" + value + " AS " + type + ")";
  }
}
