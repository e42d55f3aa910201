package dev.sluice.postgresql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Write;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's SQL. */
final class PostgresSyntax extends Syntax {
  private static final int LONGEST_NAME = 63;
  private static final Set<Kind> WITHOUT_MAX =
      Set.of(Kind.BOOLEAN, Kind.UUID, Kind.BYTES, Kind.JSON);

  /**
   * Up to this many values, searching an array for each row is cheap, and the planner sees them.
   */
  private static final int SHORT_LIST = 1_000;

  /**
   * Makes an array's text an array of the column's own type, with or without a zone. A cast between
   * the two would go by the connection's zone, so each element is added, in hours and less, to an
   * origin of that type.
   */
  private static final String INSTANTS =
      """
      CASE WHEN %1$s IS NOT NULL THEN ARRAY(SELECT CASE e WHEN 'infinity' THEN 'infinity' WHEN '-infinity' THEN '-infinity' \
      ELSE COALESCE((SELECT %2$s[1] FROM %3$s t WHERE FALSE), '2000-01-01 00:00+00') \
      + ((e::date - DATE '2000-01-01') * INTERVAL '24 hours' + e::time::interval) END \
      FROM UNNEST(%1$s::timestamp[]) e) END\
      """;

  /**
   * A column whose type the property's values do not have.
   *
   * @param base its type with no limit, as a cast would cut a value to one
   * @param declared its type with its limit
   * @param viaText whether a batch's values cannot be an array of that type
   */
  record OtherType(String base, String declared, boolean viaText) {}

  private final Map<String, OtherType> otherTypes;
  private final String conflictCondition;

  PostgresSyntax() {
    this(Map.of(), "");
  }

  /**
   * For one table.
   *
   * @param conflictCondition the {@code WHERE} of the partial index that an upsert goes by, or
   *     empty
   */
  PostgresSyntax(Map<String, OtherType> otherTypes, String conflictCondition) {
    this.otherTypes = otherTypes;
    this.conflictCondition = conflictCondition;
  }

  /** The cast does nothing to a numeric, and gives money the operators that it lacks. */
  @Override
  public String comparable(String column, SqlType type) {
    return type.kind() == Kind.DECIMAL && !type.array() ? column + "::numeric" : column;
  }

  @Override
  protected String overridingIdentity() {
    return "OVERRIDING SYSTEM VALUE ";
  }

  @Override
  public String quote(String name) {
    if (name.length() * 3 > LONGEST_NAME && name.getBytes(UTF_8).length > LONGEST_NAME) {
      throw new MappingException(
          "The name "
              + name
              + " is longer than 63 bytes, and PostgreSQL would cut it short. Choose a shorter one with @Table or @Column.");
    }
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  @Override
  public String marker(int number, SqlType type) {
    return "$"
        + number
        + (type.array() && !DriverParameters.isInferred(type.kind()) ? "::" + typeName(type) : "");
  }

  @Override
  public String returning(String write, String columns) {
    return write + " RETURNING " + columns;
  }

  @Override
  public String columnType(ColumnType column) {
    String array = column.sqlType().array() ? "[]" : "";
    if (column.length() > 0 && column.sqlType().enumType() == null) {
      return "varchar(" + column.length() + ")" + array;
    }
    return column.precision() > 0
        ? "numeric(" + column.precision() + ", " + column.scale() + ")" + array
        : typeName(column.sqlType());
  }

  /**
   * An array is hashed only in a plan made for its values, and only if it has the operand's very
   * type; a subquery always is. The planner drops the first test, which gives text that type.
   */
  @Override
  public String in(
      String operand, SqlType type, List<?> values, ToIntFunction<Sql.Parameter> bind) {
    if (values.size() <= SHORT_LIST) {
      return super.in(operand, type, values, bind);
    }
    String array =
        marker(
            bind.applyAsInt(new Sql.Parameter(type.asArray(), values.toArray())), type.asArray());
    return "((TRUE OR %1$s = ANY(%2$s)) AND %1$s IN (SELECT UNNEST((SELECT %2$s))))"
        .formatted(operand, array);
  }

  /** Arrays compare only with their very own type. A cast to that type does nothing. */
  @Override
  public String overlaps(String array, String other, SqlType type) {
    return (DriverParameters.isInferred(type.kind()) ? array : typed(array, type)) + " && " + other;
  }

  /** Some types can be sorted, and yet have no {@code MAX}. */
  @Override
  public String extreme(String value, SqlType type, boolean largest) {
    return type.array() || !WITHOUT_MAX.contains(type.kind())
        ? super.extreme(value, type, largest)
        : "(ARRAY_AGG(%1$s ORDER BY %1$s%2$s NULLS LAST))[1]"
            .formatted(value, largest ? " DESC" : "");
  }

  /** A direct cast to numeric would keep only 15 digits. */
  @Override
  public String sum(String column, Kind kind) {
    return super.sum(
        kind == Kind.REAL || kind == Kind.DOUBLE ? column + "::float8::text::numeric" : column,
        kind);
  }

  /**
   * A cursor locks as it goes, and passes over a row that its own transaction has changed since.
   */
  @Override
  public String lockingAtOnce(String select) {
    return once(select) + " WHERE (SELECT count(*) FROM sluice_rows) >= 0";
  }

  @Override
  public String changeChosen(
      Model<?> model, @Nullable String assignments, String condition, String select) {
    return super.changeChosen(model, assignments, condition, once(select));
  }

  @Override
  public Optional<String> hasWritten() {
    return Optional.of("SELECT txid_current_if_assigned() IS NOT NULL");
  }

  @Override
  public Optional<Sql> describeText(TableName table, Property property) {
    SqlType text = SqlType.of(Kind.TEXT);
    return Optional.of(
        new Sql(
            """
            SELECT CASE WHEN b.typname IN ('text', 'varchar') THEN 'text'
                WHEN b.typname IN ('bpchar', 'citext') THEN format_type(b.oid, -1) END,
              concat(' COLLATE ', c.collnamespace::regnamespace, '.', quote_ident(c.collname)),
              b.typname = 'bpchar',
              CASE WHEN b.typname = 'citext' THEN 'citext'
                WHEN NOT c.collisdeterministic THEN c.oid::text ELSE '' END,
              greatest(a.atttypmod - 4, d.typtypmod - 4, 0)
            FROM pg_attribute a
            JOIN pg_type d ON d.oid = a.atttypid
            JOIN pg_type b ON b.oid = CASE WHEN d.typtype = 'd' THEN d.typbasetype ELSE d.oid END
            LEFT JOIN pg_collation c ON c.oid = a.attcollation
            WHERE a.attrelid = to_regclass($1) AND a.attname = $2
            """,
            List.of(
                new Sql.Parameter(text, quote(table)),
                new Sql.Parameter(text, property.column().name()))));
  }

  /** However often the planner scans this, the select runs once. */
  private static String once(String select) {
    return "WITH sluice_rows AS MATERIALIZED (" + select + ") SELECT * FROM sluice_rows";
  }

  /**
   * Text may be meant for an enum, citext or uuid column. The subquery is never run: it gives the
   * parameter the column's own type. Arrays cannot nest, so each one travels as its text.
   */
  @Override
  protected String arrayOf(int number, TableName table, Property property) {
    SqlType type = property.type();
    String array =
        type.array() || viaText(property) != null
            ? "$" + number + "::text[]"
            : DriverParameters.isInferred(type.kind())
                ? inferred(number, table, property)
                : marker(number, type.asArray());
    // Seeing an array's length, the planner would scan the whole table for each chunk.
    return "(SELECT " + array + ")";
  }

  /**
   * A statement keeps the type that it inferred. Comparing makes it fail once a column of instants
   * has another, where it would convert them by the connection's zone.
   */
  private String inferred(int number, TableName table, Property property) {
    String model = "ARRAY(SELECT " + column(property) + " FROM " + quote(table) + " t WHERE FALSE)";
    return (property.type().kind() == Kind.INSTANT
            ? "CASE WHEN TRUE OR $%d = %s THEN $%1$d END"
            : "COALESCE($%d, %s)")
        .formatted(number, model);
  }

  /** In a select list, arrays unpack side by side and in order, without first being stored. */
  @Override
  protected String source(TableName table, List<Property> inputs) {
    return IntStream.range(0, inputs.size())
        .mapToObj(i -> "UNNEST(" + arrayOf(i + 1, table, inputs.get(i)) + ") c" + (i + 1))
        .collect(joining(", ", "(SELECT ", ") u"));
  }

  @Override
  protected String element(String name, TableName table, Property property) {
    return holdsInstants(property)
        ? INSTANTS.formatted(name, column(property), quote(table))
        : element(name, property);
  }

  private static boolean holdsInstants(Property property) {
    return property.type().array() && property.type().kind() == Kind.INSTANT;
  }

  @Override
  protected String element(String name, Property property) {
    OtherType other = viaText(property);
    return other != null
        ? name + "::" + other.base
        : property.type().array() ? name + "::" + typeName(property.type()) : name;
  }

  private @Nullable OtherType viaText(Property property) {
    OtherType other = otherTypes.get(property.column().name());
    return other != null && other.viaText ? other : null;
  }

  @Override
  protected String uploaded(int number) {
    return TableUpload.content("$" + number);
  }

  @Override
  protected String insert(Write write, List<String> values, @Nullable String rows) {
    return insertInto("INSERT INTO " + quote(write.table()) + " AS t", write, values, rows);
  }

  @Override
  protected String upsert(Write write, List<String> values, @Nullable String rows) {
    String conflict =
        insert(write, values, rows)
            + " ON CONFLICT ("
            + names(write.matched())
            + ")"
            + conflictCondition
            + " DO ";
    if (write.action() == Write.Action.INSERT_IF_ABSENT) {
      return conflict + "NOTHING";
    }
    List<String> proposed =
        write.written().stream()
            .map(property -> "EXCLUDED." + quote(property.column().name()))
            .toList();
    return conflict
        + "UPDATE SET "
        + assignments(write, proposed)
        + " WHERE "
        + (write.compared().isEmpty() ? "TRUE" : comparison(write, proposed))
        + andSubset(write.model(), "t");
  }

  @Override
  protected String update(Write write, List<String> values, @Nullable String rows) {
    return "UPDATE "
        + quote(write.table())
        + " t SET "
        + assignments(write, values)
        + (rows == null ? "" : " FROM " + rows)
        + " WHERE "
        + condition(write, values);
  }

  @Override
  protected String delete(Write write, List<String> values, @Nullable String rows) {
    if (rows != null && values.size() == 1) {
      // One index scan takes the whole array, at twice the speed of a join.
      Property key = write.matched().get(0);
      return delete(write, List.of("ANY(" + marker(1, key.type().asArray()) + ")"), null);
    }
    return "DELETE FROM "
        + quote(write.table())
        + " t"
        + (rows == null ? "" : " USING " + rows)
        + " WHERE "
        + condition(write, values);
  }

  /**
   * Many types have no equality, or a loose one, and arrays compare only with their very own type.
   */
  @Override
  protected String same(Property property, String value) {
    OtherType other = otherTypes.get(property.column().name());
    if (other != null) {
      return "%s::text IS NOT DISTINCT FROM CAST(%s AS %s)::text"
          .formatted(column(property), value, other.declared);
    }
    SqlType type = property.type();
    String cast =
        type.kind() == Kind.JSON || (type.array() && !holdsInstants(property))
            ? "::" + typeName(type)
            : "";
    return column(property) + cast + " IS NOT DISTINCT FROM " + value + cast;
  }

  private String typeName(SqlType type) {
    String element =
        switch (type.kind()) {
          case BOOLEAN, SMALLINT, INTEGER, BIGINT, REAL, UUID, DATE, TIME ->
              type.kind().name().toLowerCase(Locale.ROOT);
          case DOUBLE -> "double precision";
          case DECIMAL -> "numeric";
          case TEXT -> type.enumType() == null ? "text" : quote(type.enumType().name());
          case JSON -> "jsonb";
          case INSTANT -> "timestamptz";
          case DATE_TIME -> "timestamp";
          case DURATION -> "interval";
          case BYTES, BLOB -> "bytea";
        };
    return type.array() ? element + "[]" : element;
  }

  @Override
  public String literal(String text) {
    // Only an escape string means the same whatever standard_conforming_strings says.
    return text.contains("\\")
        ? "E" + super.literal(text.replace("\\", "\\\\"))
        : super.literal(text);
  }
}
