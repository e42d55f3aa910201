package dev.sluice.postgresql.cells;

/**
 * A column's type, as far as writing it in binary needs to know.
 *
 * @param name the name of its type or its element's, or {@code enum}
 * @param oid that type
 * @param arrayOid the type of an array of the column, or 0 if that would not be a plain one
 * @param copyable whether COPY fills it just as {@code INSERT} would
 */
public record ColumnForm(String name, int oid, boolean array, int arrayOid, boolean copyable) {}
