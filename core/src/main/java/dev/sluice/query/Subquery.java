package dev.sluice.query;

import dev.sluice.query.internal.Clause;

/**
 * The values of one field in some rows of its table, made by {@link Field#where}.
 *
 * @param <V> the field's type
 */
public final class Subquery<V> {
  final Field<?, V> field;
  final Clause clause;

  Subquery(Field<?, V> field, Clause clause) {
    if (field.owner().isEmpty()) {
      throw new IllegalArgumentException(
          "A subquery must know its table. Start it from field(Type::property).");
    }
    this.field = field;
    this.clause = clause;
  }
}
