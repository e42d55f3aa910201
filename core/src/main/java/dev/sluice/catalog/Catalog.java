package dev.sluice.catalog;

import java.util.List;
import java.util.Optional;

/**
 * The tables and views of a database. A name that would need no quotes is in lower case.
 *
 * @param tables all of them, in all of the user's schemas; partitions are left out
 */
public record Catalog(List<TableInfo> tables) {
  /** The table or view that a bare name means. */
  public Optional<TableInfo> table(String name) {
    return tables.stream()
        .filter(table -> table.visible() && table.name().name().equals(name))
        .findFirst();
  }
}
