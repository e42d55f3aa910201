package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.ValueType;
import java.util.Optional;

/**
 * How a database describes itself. Each query covers all of the user's schemas, and starts its rows
 * with the schema and the name of a table.
 */
@Machinery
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

  /** What {@link #details} tells of a table, a column or a type. */
  enum Detail {
    /** The name of one of a table's check constraints. */
    CHECK_NAME,
    /** That a table is a partition of another. */
    PARTITION,
    /** That a table has partitions, or other tables that inherit from it. */
    PARENT,
    /**
     * What follows {@code ALTER COLUMN} to give a column back a setting that a change of its type,
     * or leaving this domain, drops.
     */
    SETTING,
    /** Tells apart a partial unique index that covers a column. */
    PARTIAL_UNIQUE_INDEX,
    /** The SQL name of a column's collation, unless that is the default. */
    COLLATION,
    /** That a view, a trigger or the like keeps a column's type from changing. */
    IN_USE,
    /** The ascending sequence that fills a column, as the dialect's {@link Ddl} takes it. */
    SEQUENCE,
    /** Tells apart the domain of a column, or the one beneath a domain. */
    DOMAIN,
    /** A condition of a domain, over {@code VALUE}. */
    DOMAIN_CHECK,
    /** The SQL of a domain's default. */
    DOMAIN_DEFAULT,
    /** A label of an enum type that its bare name reaches, in order. */
    ENUM_LABEL
  }

  /**
   * A row for each {@link Detail}: the column or null, the detail's name, and its text. For a type,
   * the schema is {@code -}. Without this query, a migration takes every table for one that Sluice
   * made.
   */
  default Optional<String> details() {
    return Optional.empty();
  }

  /**
   * Where {@link Row#typeName} gives ids, a row for each type, with no table before it: its id, its
   * name as shown, the name of its base or element type, and whether it is an array.
   */
  default Optional<String> resultTypes() {
    return Optional.empty();
  }

  /**
   * Whether a column can hold a property, where the rule that goes by their kinds would be wrong.
   */
  default Optional<Boolean> suits(
      ColumnInfo column, String baseType, boolean array, ValueType property) {
    return Optional.empty();
  }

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
