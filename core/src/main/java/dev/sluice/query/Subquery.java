package dev.sluice.query;

import dev.sluice.query.internal.Term;

/**
 * The values of one field in some rows of its table, made by {@link Field#where}.
 *
 * @param <V> the field's type
 */
public final class Subquery<V> {
  final Term value;
  final Term.TableRows rows;

  Subquery(Field<?, V> field, Term where) {
    Class<?> owner =
        field
            .owner()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "A subquery must know its table. Start it from field(Type::property)."));
    this.value = Term.of(field);
    this.rows = new Term.TableRows(owner, where);
  }
}
