package dev.sluice.dialect;

import dev.sluice.mapping.Kind;
import java.util.Optional;

/**
 * How a database describes itself. Each query covers all of the user's schemas, and starts its rows
 * with the schema and the name of a table.
 */
public interface Inspection {
  /**
   * A row for each column, in order: whether the table's bare name reaches it, whether it is a
   * view, its comment; the column's name, its type as shown, the name of its base or element type,
   * whether it is an array, its length, precision and scale or 0; whether it is required, its
   * default, whether it is an identity, its expression, its comment; and the labels of an enum as
   * an array.
   */
  String columns();

  /**
   * A row for each column of each index, in order: the index's name, whether it is the primary key,
   * whether it is unique, whether it is a constraint, and the column.
   */
  String indexes();

  /**
   * A row for each column of each foreign key, in order: the key's name, the column, the target's
   * schema, table and column, and whether deletes cascade.
   */
  String foreignKeys();

  /** The kind of a base type that {@link #columns} names, if Sluice maps it. */
  Optional<Kind> kindOf(String typeName);

  /** A name from those queries, as a mapping would write it. */
  default String natural(String name) {
    return name;
  }

  /** A form in which two names are equal if they mean the same object. */
  default String fold(String name) {
    return name;
  }
}
