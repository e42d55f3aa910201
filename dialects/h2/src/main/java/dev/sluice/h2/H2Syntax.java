package dev.sluice.h2;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** H2's SQL, which is close to the standard. */
final class H2Syntax extends Syntax {
  /** Up to this many values, searching an array for each row costs less than sorting it first. */
  private static final int SHORT_LIST = 200;

  /** A longer list of text cannot use an index, so the array is kept for longer. */
  private static final int SHORT_TEXT_LIST = 1_000;

  private static final AtomicInteger RUNS = new AtomicInteger();

  /** Types that text is compared with, each with the form in which both sides sort alike. */
  private static final List<List<String>> TEXT_FORMS =
      List.of(
          List.of("VARCHAR_IGNORECASE", "CAST(? AS VARCHAR_IGNORECASE)"),
          List.of("VARCHAR", "CAST(? AS VARCHAR)"),
          List.of("CHAR", "RTRIM(CAST(? AS VARCHAR))"),
          List.of("UUID", "CAST(CAST(? AS VARCHAR) AS UUID)"));

  /** The columns that a property's text is not fit for as it is, with their types. */
  private final Map<String, String> otherTypes;

  H2Syntax(Map<String, String> otherTypes) {
    this.otherTypes = otherTypes;
  }

  @Override
  public Syntax forColumns(Model<?> model, Map<String, String> baseTypes) {
    Map<String, String> found = new HashMap<>();
    for (Property property : model.properties()) {
      String type = baseTypes.getOrDefault(property.column().name(), "");
      if (property.type().equals(SqlType.of(Kind.TEXT))
          ? type.matches("JSON|BOOLEAN|BINARY.*")
          : property.type().kind() == Kind.JSON && type.contains("CHAR")) {
        found.put(property.column().name(), type);
      }
    }
    return found.isEmpty() ? this : new H2Syntax(found);
  }

  @Override
  public boolean convertsText() {
    return true;
  }

  @Override
  public String converted(Property property, String value) {
    String type = otherTypes.get(property.column().name());
    if (type == null || property.type().kind() == Kind.JSON) {
      return value;
    }
    return type.equals("JSON")
        ? parsed(value, SqlType.of(Kind.JSON))
        : cast(value, type.equals("BOOLEAN") ? type : "VARBINARY");
  }

  /** A document in a column of text is compared as a document. */
  @Override
  protected String same(Property property, String value) {
    return property.type().kind() == Kind.JSON && otherTypes.containsKey(property.column().name())
        ? parsed(column(property), property.type()) + " IS NOT DISTINCT FROM " + value
        : super.same(property, value);
  }

  /** Some of H2's modes have no {@code LIMIT}. */
  @Override
  public String window(@Nullable String limit, @Nullable String offset) {
    return (offset == null ? "" : " OFFSET " + offset + " ROWS")
        + (limit == null ? "" : " FETCH FIRST " + limit + " ROWS ONLY");
  }

  @Override
  protected String overridingIdentity() {
    return "OVERRIDING SYSTEM VALUE ";
  }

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
  public String returningRemoved(String delete, String columns) {
    return "SELECT " + columns + " FROM OLD TABLE (" + delete + ") t";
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
              : type.kind() == Kind.BLOB ? "BINARY LARGE OBJECT" : carrier(SqlType.of(type.kind()));
    }
    return type.array() ? element + " ARRAY" : element;
  }

  @Override
  public int parameterLimit() {
    return 100_000;
  }

  /**
   * H2 searches an array from its start for each row, but sorts a subquery's rows once. It sorts
   * them in their own type and searches in the operand's, so text must first become the operand's.
   */
  @Override
  public String in(
      String operand, SqlType type, List<?> values, ToIntFunction<Sql.Parameter> bind) {
    boolean text = type.kind() == Kind.TEXT;
    if (values.size() <= (text ? SHORT_TEXT_LIST : SHORT_LIST) || type.kind() == Kind.JSON) {
      return super.in(operand, type, values, bind);
    }
    // Unless a value is new, H2 compares the arrays with those of the last run, for every row.
    String run =
        "$" + bind.applyAsInt(new Sql.Parameter(SqlType.of(Kind.INTEGER), RUNS.incrementAndGet()));
    // H2 keeps the result of such a subquery, where it would repeat a bare cast for each use.
    List<String> arrays =
        arrays(type, values, bind).stream()
            .map(array -> "(SELECT " + array + " FROM SYSTEM_RANGE(" + run + ", " + run + "))")
            .toList();
    String element =
        IntStream.range(0, arrays.size())
            .mapToObj(
                i ->
                    " WHEN "
                        + i
                        + " THEN ARRAY_GET("
                        + arrays.get(i)
                        + ", MOD(n, "
                        + ARRAY_LIMIT
                        + ") + 1)")
            .collect(joining("", "CASE n / " + ARRAY_LIMIT, " END"));
    // The result of UNNEST would not be kept.
    String from =
        " FROM SYSTEM_RANGE(0, $"
            + bind.applyAsInt(new Sql.Parameter(SqlType.of(Kind.INTEGER), values.size() - 1))
            + ") r(n))";
    if (!text) {
      return operand + " IN (SELECT " + element + from;
    }
    StringBuilder byType = new StringBuilder("CASE WHEN " + operand + " IS NULL THEN NULL");
    for (List<String> form : TEXT_FORMS) {
      String as = form.get(1);
      byType.append(
          " WHEN %s IS OF (%s) THEN %s IN (SELECT %s%s"
              .formatted(
                  operand, form.get(0), as.replace("?", operand), as.replace("?", element), from));
    }
    return byType
        + " ELSE "
        + inAny(operand, arrays.stream().map(array -> "COALESCE(" + array + ", NULL)").toList())
        + " END";
  }

  /** Given the choice, H2 would read every null from the column's index, and sort them. */
  @Override
  public String isNullInKeyOrder(String column) {
    return "(" + column + " IS NULL) IS TRUE";
  }

  @Override
  public String sum(String column, Kind kind) {
    return super.sum(
        kind == Kind.REAL || kind == Kind.DOUBLE
            ? cast(cast(column, "DOUBLE PRECISION"), "DECFLOAT")
            : column,
        kind);
  }

  /** H2 may run a subquery again for each row, but reads the source of a merge once. */
  @Override
  public String changeChosen(
      Model<?> model, @Nullable String assignments, String condition, String select) {
    StringJoiner names = new StringJoiner(", ");
    StringJoiner on = new StringJoiner(" AND ");
    for (Property part : model.key()) {
      String name = "sluice_key" + part.index();
      names.add(name);
      on.add(column(part) + " = u." + name);
    }
    return "MERGE INTO %s t USING (%s) u(%s) ON %s WHEN MATCHED AND %s THEN %s"
        .formatted(
            quote(model.table()),
            select,
            names,
            on,
            condition,
            assignments == null ? "DELETE" : "UPDATE SET " + assignments);
  }

  @Override
  public Optional<String> hasWritten() {
    return Optional.of(
        "SELECT CONTAINS_UNCOMMITTED FROM INFORMATION_SCHEMA.SESSIONS WHERE SESSION_ID = SESSION_ID()");
  }

  @Override
  public Optional<Sql> describeText(TableName table, Property property) {

    SqlType text = SqlType.of(Kind.TEXT);
    return Optional.of(
        new Sql(
            """
            SELECT CASE UPPER(DATA_TYPE) WHEN 'VARCHAR_IGNORECASE' THEN 'VARCHAR_IGNORECASE'
                WHEN 'CHARACTER', 'CHARACTER VARYING' THEN 'VARCHAR' END,
              '', UPPER(DATA_TYPE) = 'CHARACTER',
              CASE UPPER(DATA_TYPE) WHEN 'VARCHAR_IGNORECASE' THEN 'case' ELSE '' END,
              CHARACTER_MAXIMUM_LENGTH
            FROM INFORMATION_SCHEMA.COLUMNS
            WHERE UPPER(TABLE_SCHEMA) = UPPER(COALESCE(CAST($1 AS VARCHAR), CURRENT_SCHEMA))
              AND UPPER(TABLE_NAME) = UPPER(CAST($2 AS VARCHAR))
              AND UPPER(COLUMN_NAME) = UPPER(CAST($3 AS VARCHAR))
            ORDER BY TABLE_NAME = CAST($2 AS VARCHAR) DESC, COLUMN_NAME = CAST($3 AS VARCHAR) DESC
            FETCH FIRST ROW ONLY
            """,
            List.of(
                new Sql.Parameter(text, table.schema()),
                new Sql.Parameter(text, table.name()),
                new Sql.Parameter(text, property.column().name()))));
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
