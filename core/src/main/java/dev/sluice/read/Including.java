package dev.sluice.read;

import dev.sluice.mapping.Getter;
import dev.sluice.query.Include;

/**
 * Asks for relations along with the objects read. Each costs one statement for a page of objects,
 * and outside a transaction all come from one snapshot. A relation that is not asked for stays
 * null.
 *
 * @param <T> the mapped class
 * @param <S> what is returned: the same kind of thing, with the relation added
 */
public interface Including<T, S> {
  /** Also loads a relation, with whatever it includes in turn. */
  S with(Include<? super T> include);

  /** Also loads one relation, as in {@code with(Invoice::lines)}. */
  default S with(Getter<T, ?> relation) {
    return with(Include.include(relation));
  }

  /** Also loads each relation along a path such as {@code invoices.lines.track}. */
  default S with(String path) {
    return with(Include.<T>path(path));
  }
}
