package dev.sluice.documents;

import dev.sluice.documents.internal.FieldSurvey;
import dev.sluice.mapping.Property;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row of a CSV document, taken as its header.
 *
 * @param names its cells, up to the last that has a name
 * @param columns the cell of each property, counted from 1, or 0 if it has none
 * @param extra whether some name means no property
 * @param repeated a property that has more than one cell
 * @param padded whether spaces stand around its names, and so presumably around values
 */
record Header(
    long line,
    int delimiter,
    List<String> names,
    List<Integer> columns,
    boolean extra,
    @Nullable Property repeated,
    boolean padded) {
  static Header of(Tokenizer row, int delimiter, Fields<?> fields) {
    List<Integer> columns = new ArrayList<>(Collections.nCopies(fields.all().size(), 0));
    int[] ranks = new int[columns.size()];
    BitSet repeats = new BitSet();
    boolean extra = false;
    List<String> names = new ArrayList<>();
    int width = 0;
    int padded = 0;
    for (int cell = 0; row.fault() == null && cell < row.cells(); cell++) {
      String text = row.shown(cell);
      String name =
          row.isQuoted(cell) ? text.substring(1, text.length() - 1).replace("\"\"", "\"") : text;
      name = FormulaGuard.remove(fields.isExact(FormulaGuard.remove(name)) ? name : name.strip());
      names.add(name);
      Property property = fields.find(name);
      if (property != null) {
        // "discount %" gives way to "discount".
        int rank = fields.isPlain(name) ? 2 : 1;
        int index = property.index();
        if (rank >= ranks[index]) {
          repeats.set(index, rank == ranks[index]);
          ranks[index] = rank;
          columns.set(index, cell + 1);
        }
      }
      if (!name.isEmpty()) {
        width = cell + 1;
        extra |= property == null;
        padded +=
            text.length() > text.strip().length()
                    || (cell > 0 && row.from(cell) > row.to(cell - 1) + 1)
                ? 1
                : 0;
      }
    }
    Property repeated = repeats.isEmpty() ? null : fields.all().get(repeats.nextSetBit(0));
    return new Header(
        row.line(),
        delimiter,
        names.subList(0, width),
        columns,
        extra,
        repeated,
        padded > 0 && padded >= width - 1);
  }

  int width() {
    return names.size();
  }

  FieldSurvey survey(Fields<?> fields) {
    FieldSurvey survey = fields.newSurvey();
    for (int cell = 0; cell < width(); cell++) {
      int index = columns.indexOf(cell + 1);
      if (!names.get(cell).isEmpty()) {
        survey.add(names.get(cell), index < 0 ? null : fields.all().get(index).name());
      }
    }
    return survey;
  }

  long matches() {
    return columns.stream().filter(column -> column > 0).count();
  }

  boolean has(Property property) {
    return columns.get(property.index()) > 0;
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
      if (!has(property)
          && !fields.isSupplied(property)
          && (required || (extra && !missingAllowed))) {
        throw new DocumentException(
            line,
            0,
            fields.name(property),
            "a column of this name. Set column if it has another name"
                + (required ? "" : ", or allowMissingColumns if there is none"));
      }
    }
  }
}
