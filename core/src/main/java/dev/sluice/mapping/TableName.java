package dev.sluice.mapping;

import org.jspecify.annotations.Nullable;

/**
 * The name of a table, unquoted.
 *
 * @param schema its schema, or null for the connection's own
 * @param name the table's own name
 */
public record TableName(@Nullable String schema, String name) {
  @Override
  public String toString() {
    return schema == null ? name : schema + "." + name;
  }
}
