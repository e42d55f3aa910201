package dev.sluice.documents.internal.csv;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.records.FieldSurvey;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.text.Decoding;
import dev.sluice.mapping.Property;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The names of a CSV document's columns, and the properties that they mean.
 *
 * @param names one for each cell, up to the last that has a name
 * @param cells how many cells a row has
 * @param columns the cell of each property, counted from 1, or 0 if it has none
 * @param extra whether some name means no property
 * @param repeated a property that has more than one cell
 * @param padded whether spaces stand around its names, and so presumably around values
 */
record Header(
    long line,
    int delimiter,
    List<String> names,
    int cells,
    List<Integer> columns,
    boolean extra,
    @Nullable Property repeated,
    boolean padded,
    Decoding.Letters letters) {
  static final String GARBLED = "The header's letters may be garbled. Set charset to its encoding";

  /** The current row, taken as a header. With {@code allCells}, its empty last cells count too. */
  static Header of(CsvCutter row, int delimiter, Fields<?> fields, boolean allCells) {
    List<String> names = new ArrayList<>();
    int width = 0;
    int padded = 0;
    for (int cell = 0; row.fault() == null && cell < row.cells(); cell++) {
      String text = row.shown(cell);
      String name =
          row.isQuoted(cell) ? text.substring(1, text.length() - 1).replace("\"\"", "\"") : text;
      names.add(nameIn(name, fields));
      if (!names.get(cell).isEmpty()) {
        width = cell + 1;
        boolean apart = cell > 0 && row.from(cell) > row.to(cell - 1) + 1;
        padded += apart || text.length() > text.strip().length() ? 1 : 0;
      }
    }
    Header bare = of(row.line(), delimiter, allCells ? names : names.subList(0, width), fields);
    return new Header(
        bare.line,
        delimiter,
        names.subList(0, width),
        row.cells(),
        bare.columns,
        bare.extra,
        bare.repeated,
        padded > 0 && padded >= width - 1,
        row.letters());
  }

  /** A header with these names, of which an empty one stands for {@link #unnamed} its place. */
  static Header of(long line, int delimiter, List<String> names, Fields<?> fields) {
    List<Integer> columns = new ArrayList<>(Collections.nCopies(fields.all().size(), 0));
    int[] ranks = new int[columns.size()];
    BitSet repeats = new BitSet();
    boolean extra = false;
    for (int cell = 0; cell < names.size(); cell++) {
      String name = names.get(cell);
      Property property = fields.find(name.isEmpty() ? unnamed(cell) : name);
      if (property != null) {
        // "discount %" gives way to "discount".
        int rank = fields.isPlain(name) ? 3 : name.isEmpty() ? 1 : 2;
        int index = property.index();
        if (rank >= ranks[index]) {
          repeats.set(index, rank == ranks[index]);
          ranks[index] = rank;
          columns.set(index, cell + 1);
        }
      }
      extra |= property == null && !name.isEmpty();
    }
    Property repeated = repeats.isEmpty() ? null : fields.all().get(repeats.nextSetBit(0));
    return new Header(
        line,
        delimiter,
        names,
        names.size(),
        columns,
        extra,
        repeated,
        false,
        Decoding.Letters.CLEAR);
  }

  /** What a column is called that has no name. */
  static String unnamed(int cell) {
    return "column_" + (cell + 1);
  }

  int width() {
    return names.size();
  }

  /** How many cells there are up to the last that has a name or a property. */
  int reach() {
    return columns.stream().reduce(width(), Math::max);
  }

  private String name(int cell) {
    return cell < width() ? names.get(cell) : "";
  }

  /** How many properties it has. Columns without a name are no header by themselves. */
  long matches() {
    boolean named = columns.stream().anyMatch(cell -> cell > 0 && !name(cell - 1).isEmpty());
    return named ? columns.stream().filter(cell -> cell > 0).count() : 0;
  }

  /** With {@code placesOnly} the document has no names of its own. */
  FieldSurvey survey(Fields<?> fields, boolean placesOnly) {
    FieldSurvey survey = fields.newSurvey();
    for (int cell = 0; cell < reach(); cell++) {
      int index = columns.indexOf(cell + 1);
      survey.add(
          placesOnly || name(cell).isEmpty() ? unnamed(cell) : name(cell),
          index < 0 ? null : fields.all().get(index).name());
    }
    return survey;
  }

  /**
   * A column may be absent if it can be null or has a default, unless another could be it under a
   * wrong name.
   */
  void check(Fields<?> fields, boolean missingAllowed) {
    if (repeated != null) {
      throw new DocumentException(
          line, columns.get(repeated.index()), fields.name(repeated), "one column of this name");
    }
    for (Property property : fields.all()) {
      boolean required = property.column().required() && !fields.isOptional(property);
      if (columns.get(property.index()) == 0
          && !fields.isSupplied(property)
          && (required || (extra && !missingAllowed))) {
        throw new DocumentException(
            line,
            0,
            fields.name(property),
            "a column of this name. Set column if it has another name"
                + (required ? "" : ", or allowMissingColumns if there is none")
                + (letters == Decoding.Letters.CLEAR ? "" : ". " + GARBLED));
      }
    }
  }

  /** A name keeps its spaces and its apostrophe only if a column is so called. */
  private static String nameIn(String cell, Fields<?> fields) {
    String unguarded = FormulaGuard.remove(cell);
    return fields.isExact(unguarded)
        ? unguarded
        : fields.isExact(cell) ? cell : FormulaGuard.remove(cell.strip());
  }
}
