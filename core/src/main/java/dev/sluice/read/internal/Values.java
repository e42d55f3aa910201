package dev.sluice.read.internal;

import dev.sluice.dialect.Row;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.query.Field;
import dev.sluice.query.internal.Term;
import dev.sluice.read.internal.sql.Cells;
import dev.sluice.read.internal.sql.Criteria;
import dev.sluice.read.internal.sql.Operand;
import dev.sluice.read.internal.sql.Select;
import dev.sluice.table.Selection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rows as single values, such as keys or one column. */
record Values<V>(Class<V> type, Cells cells, BiFunction<Row, List<Operand>, @Nullable Object> read)
    implements Output<V> {
  static <K> Values<K> keys(Criteria criteria, KeyType<K> keys) {
    keys.requireKey();
    Selection key = new Selection(criteria.engine(), criteria.model(), criteria.model().key());
    return new Values<>(
        keys.type(), new Cells(key, List.of()), (row, none) -> keys.load(key.read(row)));
  }

  @SuppressWarnings("unchecked") // A field's values are of its type.
  static <V> Values<V> of(Criteria criteria, Field<?, V> field) {
    Term term = Term.of(field);
    Property own = ownProperty(criteria.model(), term);
    Selection column =
        new Selection(criteria.engine(), criteria.model(), own == null ? List.of() : List.of(own));
    if (own != null) {
      return new Values<>(
          (Class<V>) own.valueType().javaType(),
          new Cells(column, List.of()),
          (row, none) -> own.valueType().load(column.read(row)[0], own.toString()));
    }
    Cells cells = new Cells(column, List.of(term));
    return new Values<>(
        (Class<V>) Select.describe(criteria.selecting(cells), term).javaType(),
        cells,
        Values::first);
  }

  /** The value of a row whose first cell is computed. */
  static @Nullable Object first(Row row, List<Operand> computed) {
    return computed.get(0).load(row.get(0, computed.get(0).type()));
  }

  /** The property of the table itself that a term is, if it is one. */
  static @Nullable Property ownProperty(Model<?> model, Term term) {
    return term instanceof Term.Column column
        ? model.findProperty(column.path()).orElse(null)
        : null;
  }

  @Override
  public Function<Row, Object> reader(List<Operand> computed) {
    return row -> Nulls.mark(read.apply(row, computed));
  }
}
