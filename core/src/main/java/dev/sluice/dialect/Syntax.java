package dev.sluice.dialect;

import static java.util.stream.Collectors.joining;

import dev.sluice.annotation.Machinery;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a database's SQL is written. The defaults are standard SQL. In every statement the table is
 * {@code t}; in a set-based one the parameters are arrays, joined as {@code u} with columns {@code
 * c1, c2, ...} and the ordinal {@code n}, which starts at 1.
 */
@Machinery
public abstract class Syntax {
  /** Every database takes an array of this many. */
  protected static final int ARRAY_LIMIT = 50_000;

  /** For subclasses. */
  protected Syntax() {}

  /** A name, quoted so that one in lower case means what it would mean unquoted. */
  public abstract String quote(String name);

  /** The marker of parameter {@code number}, counted from 1, where a column gives it context. */
  public abstract String marker(int number, SqlType type);

  /**
   * Makes a write give back {@code columns}, expressions over {@code t}, for each row that it
   * stores.
   */
  public abstract String returning(String write, String columns);

  /** A column's type in {@code CREATE TABLE}. */
  public abstract String columnType(ColumnType column);

  /** The array parameter that holds one column's values in a set-based statement. */
  protected abstract String arrayOf(int number, TableName table, Property property);

  /** One value of that array, ready for the column, given its name in {@code u}. */
  protected abstract String element(String name, Property property);

  /** As above, for a dialect that goes by the type that the column has in the table. */
  protected String element(String name, TableName table, Property property) {
    return element(name, property);
  }

  /** The value of a parameter that is an {@link Upload}. */
  protected abstract String uploaded(int number);

  /**
   * This syntax for the writes of one table.
   *
   * @param baseTypes by the name of each property's column, its type as {@link Inspection#columns}
   *     names it
   */
  public Syntax forColumns(Model<?> model, Map<String, String> baseTypes) {
    return this;
  }

  /** Whether {@link #converted} may do anything to text, once the table's columns are known. */
  public boolean convertsText() {
    return false;
  }

  /** A property's value, in the form that its column must be given. */
  public String converted(Property property, String value) {
    return value;
  }

  /** A column in the form in which it is compared with a value of that type. */
  public String comparable(String column, SqlType type) {
    return column;
  }

  /**
   * What ends a select that gives at most {@code limit} rows, after passing over {@code offset}.
   */
  public String window(@Nullable String limit, @Nullable String offset) {
    return (limit == null ? "" : " LIMIT " + limit)
        + (offset == null ? "" : " OFFSET " + offset + (limit == null ? " ROWS" : ""));
  }

  /** What follows a write's list of columns, so that it may give a key to any identity. */
  protected String overridingIdentity() {
    return "";
  }

  /** A table's quoted name. */
  public final String quote(TableName table) {
    return table.schema() == null
        ? quote(table.name())
        : quote(table.schema()) + "." + quote(table.name());
  }

  /** A property's column in {@code t}. */
  public final String column(Property property) {
    return "t." + quote(property.column().name());
  }

  /** The columns' quoted names, with commas. */
  public final String names(List<Property> properties) {
    return properties.stream()
        .map(property -> quote(property.column().name()))
        .collect(joining(", "));
  }

  /** A write of one row, or with {@code many} of one array for each of its inputs. */
  public final String render(Write write, boolean many) {
    List<Property> inputs = write.inputs();
    List<String> values = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      Property input = inputs.get(i);
      values.add(
          converted(
              input,
              many
                  ? element("u.c" + (i + 1), write.table(), input)
                  : write.uploaded().contains(input)
                      ? uploaded(i + 1)
                      : marker(i + 1, input.type())));
    }
    String rows = many ? source(write.table(), inputs) : null;
    return switch (write.action()) {
      case INSERT -> insert(write, values, rows);
      case UPSERT, INSERT_IF_ABSENT -> upsert(write, values, rows);
      case UPDATE -> update(write, values, rows);
      case DELETE -> delete(write, values, rows);
    };
  }

  /**
   * Selects {@code columns} and then the ordinal of each array position that has a row, in order.
   */
  public final String lookup(Model<?> model, List<Property> by, String columns) {
    String on =
        IntStream.range(0, by.size())
            .mapToObj(
                i -> column(by.get(i)) + " = " + element("u.c" + (i + 1), model.table(), by.get(i)))
            .collect(joining(" AND "));
    return lookup(model, by, on, columns);
  }

  /** As above, where {@code on} compares the columns with the {@link #given} values. */
  public final String lookup(Model<?> model, List<Property> by, String on, String columns) {
    return join(rows(model.table(), by), model, on, by.get(0), columns);
  }

  /** The value in {@code u} of array {@code number}, counted from 1. */
  public final String given(int number, Property property) {
    return element("u.c" + number, property);
  }

  /**
   * A query for how a column compares, if a database has several ways to compare text. It gives one
   * row if the column exists: the type that casts any text to its kind, or null if it is not text;
   * its {@code COLLATE} clause after a space, or empty; whether spaces at the end do not count; and
   * a name for whatever else makes different texts equal, or empty. Last comes its greatest length,
   * or 0.
   */
  public Optional<Sql> describeText(TableName table, Property property) {
    return Optional.empty();
  }

  /**
   * As {@link #lookup}, from any source {@code u}; {@code matched} is a column that {@code on}
   * compares.
   */
  public final String join(
      String source, Model<?> model, String on, Property matched, String columns) {
    // The outer join keeps a planner from scanning the table once for the whole source.
    return "SELECT %s, u.n FROM %s LEFT JOIN %s t ON %s WHERE %s IS NOT NULL%s ORDER BY u.n"
        .formatted(
            columns, source, quote(model.table()), on, column(matched), andSubset(model, "t"));
  }

  /**
   * For a subtype in a hierarchy, {@code AND} and that a row of {@code alias} is one of its own;
   * else empty.
   */
  public final String andSubset(Model<?> model, String alias) {
    return model
        .subset()
        .map(
            subset ->
                subset.values().stream()
                    .map(this::literal)
                    .collect(
                        joining(
                            ", ",
                            " AND "
                                + alias
                                + "."
                                + names(List.of(subset.discriminator()))
                                + " IN (",
                            ")")))
        .orElse("");
  }

  /** Text from a mapping as a literal. A caller's values are always bound instead. */
  public String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  /** The most parameters that one statement may have. */
  public int parameterLimit() {
    return 65_535;
  }

  /**
   * That an expression is one of any number of values, which are at least one and may be null.
   *
   * @param bind adds a parameter to the statement, and gives its number
   */
  public String in(
      String operand, SqlType type, List<?> values, ToIntFunction<Sql.Parameter> bind) {
    return inAny(operand, arrays(type, values, bind));
  }

  /**
   * Binds values as arrays of {@link #ARRAY_LIMIT}, the last perhaps shorter, and gives their
   * markers.
   */
  protected final List<String> arrays(
      SqlType type, List<?> values, ToIntFunction<Sql.Parameter> bind) {
    List<String> markers = new ArrayList<>();
    for (int from = 0; from < values.size(); from += ARRAY_LIMIT) {
      Object[] array = values.subList(from, Math.min(values.size(), from + ARRAY_LIMIT)).toArray();
      markers.add(
          marker(bind.applyAsInt(new Sql.Parameter(type.asArray(), array)), type.asArray()));
    }
    return markers;
  }

  /** That an expression is in one of those arrays. */
  protected static String inAny(String operand, List<String> arrays) {
    String any =
        arrays.stream().map(array -> operand + " = ANY(" + array + ")").collect(joining(" OR "));
    return arrays.size() == 1 ? any : "(" + any + ")";
  }

  /** That a column is null, in a query for a few rows that the key's index finds soonest. */
  public String isNullInKeyOrder(String column) {
    return column + " IS NULL";
  }

  /** The marker of a null that has no type. */
  public String marker(int number) {
    return "$" + number;
  }

  /** A value as one of that type, for a place that gives it none. */
  public String typed(String value, SqlType type) {
    return "CAST(" + value + " AS " + columnType(ColumnType.of(type)) + ")";
  }

  /** That text matches a pattern whose escape character is {@code !}. */
  public String like(String text, String pattern, boolean ignoreCase) {
    return text + (ignoreCase ? " ILIKE " : " LIKE ") + pattern + " ESCAPE '!'";
  }

  /** That an array has an element of another, which holds no null. It is null if the first is. */
  public String overlaps(String array, String other, SqlType type) {
    return "CASE WHEN %1$s IS NOT NULL THEN EXISTS (SELECT 1 FROM UNNEST(%2$s) e(v) WHERE e.v = ANY(%1$s)) END"
        .formatted(array, other);
  }

  /**
   * One step of an {@code ORDER BY}, in which null is the largest value.
   *
   * @param mixed false where null and other values do not both occur, which lets any index serve
   */
  public String ordering(String value, boolean descending, boolean mixed) {
    return value
        + (descending ? " DESC" : "")
        + (!mixed ? "" : descending ? " NULLS FIRST" : " NULLS LAST");
  }

  /** The largest or the smallest value of a group. */
  public String extreme(String value, SqlType type, boolean largest) {
    return (largest ? "MAX(" : "MIN(") + value + ")";
  }

  /** As {@link #returning}, for the rows that a delete removes. */
  public String returningRemoved(String delete, String columns) {
    return returning(delete, columns);
  }

  /** The sum of a column, which neither overflows nor rounds as it adds. */
  public String sum(String column, Kind kind) {
    return "SUM(" + column + ")";
  }

  /** A select that locks or writes, made to do so for all its rows before it gives the first. */
  public String lockingAtOnce(String select) {
    return select;
  }

  /**
   * An update, or with no {@code assignments} a delete, of the rows whose keys a select gives. The
   * select must run only once: with a limit or a lock, another run may choose other rows.
   *
   * @param condition what a row must still meet when it is changed
   */
  public String changeChosen(
      Model<?> model, @Nullable String assignments, String condition, String select) {
    String key = model.key().stream().map(this::column).collect(joining(", "));
    return change(model, assignments, condition + " AND (" + key + ") IN (" + select + ")");
  }

  /** An update, or with no {@code assignments} a delete, of the rows that meet a condition. */
  public final String change(Model<?> model, @Nullable String assignments, String condition) {
    String table = quote(model.table()) + " t";
    return (assignments == null
            ? "DELETE FROM " + table
            : "UPDATE " + table + " SET " + assignments)
        + " WHERE "
        + condition;
  }

  /** A query for whether the open transaction has written anything, if the database can tell. */
  public Optional<String> hasWritten() {
    return Optional.empty();
  }

  /**
   * The source {@code u} of a set-based write. Only the default {@link #insert} needs its ordinal.
   */
  protected String source(TableName table, List<Property> inputs) {
    return rows(table, inputs);
  }

  /** An insert; here and below, {@code rows} is the source {@code u}, or null for one row. */
  protected String insert(Write write, List<String> values, @Nullable String rows) {
    String insert = insertInto("INSERT INTO " + quote(write.table()), write, values, rows);
    return rows == null || values.isEmpty() ? insert : insert + " ORDER BY u.n";
  }

  /** An insert that starts with {@code into}. */
  protected final String insertInto(
      String into, Write write, List<String> values, @Nullable String rows) {
    if (values.isEmpty()) {
      return into + " DEFAULT VALUES";
    }
    String list = String.join(", ", values);
    return into
        + " ("
        + names(write.written())
        + ") "
        + (write.overridesIdentity() ? overridingIdentity() : "")
        + (rows == null ? "VALUES (" + list + ")" : "SELECT " + list + " FROM " + rows);
  }

  /** An upsert, or an insert of what is absent. */
  protected String upsert(Write write, List<String> values, @Nullable String rows) {
    String matched = "";
    if (write.action() == Write.Action.UPSERT) {
      String guard = write.compared().isEmpty() ? "" : " AND " + comparison(write, values);
      matched = " WHEN MATCHED" + guard + " THEN UPDATE SET " + assignments(write, values);
    }
    return merge(write, rows == null ? "(VALUES (1)) u(n)" : rows, match(write, values))
        + matched
        + " WHEN NOT MATCHED THEN INSERT ("
        + names(write.written())
        + ") "
        + overridingIdentity()
        + "VALUES ("
        + String.join(", ", values)
        + ")";
  }

  /** An update. */
  protected String update(Write write, List<String> values, @Nullable String rows) {
    return rows == null
        ? change(write.model(), assignments(write, values), condition(write, values))
        : merge(write, rows, condition(write, values))
            + " WHEN MATCHED THEN UPDATE SET "
            + assignments(write, values);
  }

  /** A delete. */
  protected String delete(Write write, List<String> values, @Nullable String rows) {
    return rows == null
        ? change(write.model(), null, condition(write, values))
        : merge(write, rows, condition(write, values)) + " WHEN MATCHED THEN DELETE";
  }

  /**
   * What follows {@code SET}. With nothing to change it still touches the row, so that it counts.
   */
  protected final String assignments(Write write, List<String> values) {
    StringJoiner set = new StringJoiner(", ");
    for (Property property : write.action().inserts() ? write.overwritten() : write.written()) {
      set.add(
          quote(property.column().name()) + " = " + values.get(write.written().indexOf(property)));
    }
    Property version = write.version();
    if (version != null) {
      set.add(quote(version.column().name()) + " = " + column(version) + " + 1");
    }
    // An identity may refuse even its own value.
    Property any =
        Stream.concat(write.matched().stream(), write.model().properties().stream())
            .filter(
                each ->
                    each.role() != Property.Role.COMPUTED
                        && !write.model().generatedKey().equals(Optional.of(each)))
            .findFirst()
            .orElse(write.matched().get(0));
    return set.setEmptyValue(quote(any.column().name()) + " = " + column(any)).toString();
  }

  /** That a row is the one addressed, and holds what it must. */
  protected final String condition(Write write, List<String> values) {
    return match(write, values)
        + (write.compared().isEmpty() ? "" : " AND " + comparison(write, values));
  }

  /** That a row holds what it must. */
  protected final String comparison(Write write, List<String> values) {
    return IntStream.range(0, write.compared().size())
        .mapToObj(i -> same(write.compared().get(i), values.get(write.comparedInput(i))))
        .collect(joining(" AND "));
  }

  /** That a column holds a value, where null equals null. */
  protected String same(Property property, String value) {
    return column(property) + " IS NOT DISTINCT FROM " + value;
  }

  private String match(Write write, List<String> values) {
    return IntStream.range(0, write.matched().size())
        .mapToObj(i -> column(write.matched().get(i)) + " = " + values.get(write.matchedInput(i)))
        .collect(joining(" AND ", "", andSubset(write.model(), "t")));
  }

  private String merge(Write write, String rows, String on) {
    return "MERGE INTO " + quote(write.table()) + " t USING " + rows + " ON " + on;
  }

  private String rows(TableName table, List<Property> inputs) {
    StringJoiner arrays = new StringJoiner(", ", "UNNEST(", ")");
    StringJoiner names = new StringJoiner(", ", "u(", ", n)");
    for (int i = 1; i <= inputs.size(); i++) {
      arrays.add(arrayOf(i, table, inputs.get(i - 1)));
      names.add("c" + i);
    }
    return arrays + " WITH ORDINALITY " + names;
  }
}
