package dev.sluice.read.internal;

import dev.sluice.dialect.Row;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.query.Field;
import dev.sluice.query.internal.Term;
import dev.sluice.sql.Cells;
import dev.sluice.sql.Criteria;
import dev.sluice.sql.Operand;
import dev.sluice.sql.Select;
import dev.sluice.table.rows.SelectList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rows as single values, such as keys or one column. */
record ValueOutput<V>(
    Class<V> type, Cells cells, BiFunction<Row, List<Operand>, @Nullable Object> read)
    implements RowOutput<V> {
  static <K> ValueOutput<K> keys(Criteria criteria, KeyType<K> keys) {
    keys.requireKey();
    SelectList key =
        new SelectList(criteria.environment(), criteria.model(), criteria.model().key());
    return new ValueOutput<>(
        keys.type(), new Cells(key, List.of()), (row, none) -> keys.load(key.read(row)));
  }

  @SuppressWarnings("unchecked") // A field's values are of its type.
  static <V> ValueOutput<V> of(Criteria criteria, Field<?, V> field) {
    Term term = Term.of(field);
    Property own = ownProperty(criteria.model(), term);
    SelectList column =
        new SelectList(
            criteria.environment(), criteria.model(), own == null ? List.of() : List.of(own));
    if (own != null) {
      return new ValueOutput<>(
          (Class<V>) own.valueType().javaType(),
          new Cells(column, List.of()),
          (row, none) -> own.valueType().load(column.read(row)[0], own.toString()));
    }
    Cells cells = new Cells(column, List.of(term));
    return new ValueOutput<>(
        (Class<V>) Select.describe(criteria.selecting(cells), term).javaType(),
        cells,
        ValueOutput::first);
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
    return row -> NullMark.mark(read.apply(row, computed));
  }
}
