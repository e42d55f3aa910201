package dev.sluice.schema;

import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.TableName;
import java.util.List;
import reactor.core.publisher.Mono;

/**
 * The tables of a database, beside the mappings that describe them. Each method is about the tables
 * of the classes given, in any order, and their link tables; no other table is ever changed.
 */
public interface Schema {
  /**
   * Makes those tables that do not exist, with their schemas, enum types, indexes and foreign keys.
   * Running it again changes nothing. Views are passed over.
   */
  Mono<Void> create(Class<?>... types);

  /** Drops the tables and their rows. It fails if another table or a view depends on one. */
  Mono<Void> drop(Class<?>... types);

  /** What the database has now. */
  Mono<Catalog> inspect();

  /**
   * Completes if the mappings can use the tables, or else fails with a {@link MappingException}
   * that lists every mismatch.
   */
  Mono<Void> validate(Class<?>... types);

  /** What would bring the tables to the mappings. It changes nothing. */
  Mono<Migration> plan(Class<?>... types);

  /**
   * Applies the plan and emits it. If a step could lose data, or the rows stand in its way, it
   * fails before any change. It is one transaction where the database allows; elsewhere a failure
   * says what was applied, and running it again does the rest.
   */
  Mono<Migration> migrate(Class<?>... types);

  /** As {@link #migrate}, with consent to the steps that could lose data. */
  Mono<Migration> migrateAllowingLoss(Class<?>... types);

  /**
   * Hands tables that exist over to their mappings, as if Sluice had made them. From then on a
   * migration removes whatever the mapping does not declare. This call itself changes no rule.
   */
  default Mono<Void> adopt(Class<?>... types) {
    return Mono.error(() -> new UnsupportedOperationException("adopt"));
  }

  /**
   * Moves the identities and sequences of the tables past the values that are stored, as after a
   * load with given keys. It never moves one back.
   */
  default Mono<Void> advanceSequences(Class<?>... types) {
    return Mono.error(() -> new UnsupportedOperationException("advanceSequences"));
  }

  /** As {@link #advanceSequences(Class...)}, for tables that have no class. */
  default Mono<Void> advanceSequences(List<TableName> tables) {
    return Mono.error(() -> new UnsupportedOperationException("advanceSequences"));
  }

  /**
   * Makes those of the described tables that do not exist, and gives each table the described
   * indexes and foreign keys that it lacks. A column with a {@link ColumnInfo#type} gets this
   * database's type for that. An index or a key whose name is taken gets another.
   */
  default Mono<Void> createTables(List<TableInfo> tables) {
    return Mono.error(() -> new UnsupportedOperationException("createTables"));
  }
}
