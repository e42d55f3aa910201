package dev.sluice.table.rows;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.mapping.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Binds rows of stored values to a statement: one row as parameters, or many as an array a column.
 */
public final class RowBinder {
  private RowBinder() {}

  public static Sql one(String text, List<Property> inputs, @Nullable Object[] row) {
    List<Sql.Parameter> parameters = new ArrayList<>(row.length);
    for (int i = 0; i < row.length; i++) {
      parameters.add(new Sql.Parameter(inputs.get(i).type(), row[i]));
    }
    return new Sql(text, parameters);
  }

  public static Sql many(String text, List<Property> inputs, List<@Nullable Object[]> rows) {
    List<Sql.Parameter> parameters = new ArrayList<>(inputs.size());
    for (int column = 0; column < inputs.size(); column++) {
      @Nullable Object[] values = new Object[rows.size()];
      for (int row = 0; row < values.length; row++) {
        values[row] = rows.get(row)[column];
      }
      parameters.add(new Sql.Parameter(inputs.get(column).type().asArray(), values));
    }
    return new Sql(text, parameters);
  }

  /** That each column equals its parameter, counted from the first. */
  public static String whereEqual(Syntax syntax, List<Property> columns) {
    return IntStream.range(0, columns.size())
        .mapToObj(
            i ->
                syntax.column(columns.get(i)) + " = " + syntax.marker(i + 1, columns.get(i).type()))
        .collect(joining(" AND "));
  }
}
