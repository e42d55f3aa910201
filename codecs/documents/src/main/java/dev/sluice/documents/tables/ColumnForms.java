package dev.sluice.documents.tables;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The form in which each column's values travel: as the kind that Sluice stores, or else as the
 * database's own text.
 *
 * @param asText the columns that travel as text, whatever their types
 */
record ColumnForms(Set<String> asText) {
  static final ColumnType TEXT = ColumnType.of(SqlType.of(Kind.TEXT));

  /** The standard's intervals of days and times. Any other interval may hold months. */
  private static final Pattern FIXED_LENGTH =
      Pattern.compile("INTERVAL( (DAY|HOUR|MINUTE|SECOND).*)?");

  /** The standard's types that have no text from which a value could be made again. */
  private static final Pattern WITHOUT_TEXT =
      Pattern.compile("ROW\\(.*|JAVA_OBJECT.*|.*( ARRAY(\\[\\d+])?){2}");

  private static final Pattern STANDARD_ARRAY = Pattern.compile(".* ARRAY(\\[\\d+])?");

  /** How a decimal, or an array of them, refuses a number that is not finite. */
  private static final Pattern NOT_FINITE =
      Pattern.compile(" is of type (?:BigDecimal|Object\\[]),.* out of range or not whole\\.$");

  private static final Pattern MISFIT =
      Pattern.compile(" Select it as text instead\\.$|(?<=out of range or not whole\\.)$");

  /** The column as it travels, or an error if its values could not be loaded again. */
  ColumnSpec of(ColumnInfo column) {
    if (WITHOUT_TEXT.matcher(column.typeName()).matches()) {
      throw new InvalidInputException(
          "Column %s is of type %s, which has no text that the database reads back. Leave it out of a load, or cast it in a query."
              .formatted(column.name(), column.typeName()));
    }
    boolean required = column.required() && column.expression() == null;
    return new ColumnSpec(column.name(), typeOf(column), required, null, null, null, null, null);
  }

  /** As {@link #of}, for a column that is written. */
  ColumnSpec written(ColumnInfo column) {
    if (column.typeName().matches("JSON(\\(\\d+\\))? ARRAY.*")) {
      throw new InvalidInputException(
          "Column %s is an array of JSON, whose documents this database would store as strings. Leave it out, or make it an array of text."
              .formatted(column.name()));
    }
    return of(column);
  }

  /** The columns as they travel, none of them required and none refused. */
  List<ColumnSpec> allOptional(List<ColumnInfo> columns) {
    return columns.stream().map(column -> optional(column.name(), typeOf(column))).toList();
  }

  ColumnType typeOf(ColumnInfo column) {
    ColumnType type = column.type();
    if (type != null && !isAskedAsText(column.name()) && !mayHoldMonths(column)) {
      return type;
    }
    return STANDARD_ARRAY.matcher(column.typeName()).matches()
        ? ColumnType.of(TEXT.sqlType().asArray())
        : TEXT;
  }

  boolean isAskedAsText(String column) {
    return asText.stream().anyMatch(column::equalsIgnoreCase);
  }

  /** Refuses a name in {@link #asText} that none of the columns has. */
  void requireAmong(List<ColumnInfo> columns) {
    for (String name : asText) {
      if (columns.stream().map(ColumnInfo::name).noneMatch(name::equalsIgnoreCase)) {
        throw new InvalidInputException("There is no column " + name + " for asText.");
      }
    }
  }

  /** Whether it is an interval that a {@code Duration} may be unable to hold. */
  static boolean mayHoldMonths(ColumnInfo column) {
    return column.type() != null
        && column.type().sqlType().equals(SqlType.of(Kind.DURATION))
        && !FIXED_LENGTH.matcher(column.typeName()).matches();
  }

  /** Adds the remedy to an error about a value that its kind cannot hold, such as a numeric NaN. */
  static Throwable withRemedy(Throwable error) {
    String message =
        NOT_FINITE
            .matcher(String.valueOf(error.getMessage()))
            .replaceFirst(
                " holds NaN, an infinity or another number that does not fit. Select it as text instead.");
    Matcher misfit = MISFIT.matcher(message);
    return error instanceof SluiceException && misfit.find()
        ? new InvalidInputException(misfit.replaceFirst(" Name the column in asText."), error)
        : error;
  }

  static ColumnSpec optional(String name, ColumnType type) {
    return new ColumnSpec(name, type, false, null, null, null, null, null);
  }

  static ColumnSpec renamed(ColumnSpec column, String name) {
    return new ColumnSpec(name, column.type(), column.required(), null, null, null, null, null);
  }

  /** The mapping of these columns, which has the key if all of that is among them. */
  static Mappings mappings(TableName table, List<ColumnSpec> columns, List<String> key) {
    return Mappings.standard()
        .withRows(table, columns, names(columns).containsAll(key) ? key : List.of());
  }

  static List<String> names(List<ColumnSpec> columns) {
    return columns.stream().map(ColumnSpec::name).toList();
  }

  /** Takes the values of {@code wanted} from a row that holds {@code all}. */
  static UnaryOperator<Object[]> selecting(List<ColumnSpec> wanted, List<ColumnSpec> all) {
    int[] places = wanted.stream().mapToInt(all::indexOf).toArray();
    return wanted.equals(all)
        ? row -> row
        : row -> IntStream.of(places).mapToObj(place -> row[place]).toArray();
  }
}
