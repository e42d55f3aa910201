package dev.sluice.documents.tables;

import dev.sluice.Database;
import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.TableInfo;
import dev.sluice.write.LoadOptions;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * What an unfinished copy has done, as checkpoints in the target: one for each table that it has
 * begun to fill, and one for each that it has made.
 */
record CopyJournal(Database target, Set<String> entries) {
  static final String TABLE = "sluice_checkpoint";

  static Mono<CopyJournal> read(Database target, Catalog catalog) {
    Flux<String> names =
        catalog.table(TABLE).isEmpty()
            ? Flux.empty()
            : target.sql("select name from " + TABLE).as(String.class).all();
    return names.collect(Collectors.toSet()).map(found -> new CopyJournal(target, found));
  }

  static String filling(TableInfo source) {
    return "sluice copy fills " + source.name();
  }

  static String making(TableInfo source) {
    return "sluice copy makes " + source.name();
  }

  /** A load of no rows leaves nothing but its checkpoint. */
  Mono<Void> note(String entry, TableInfo table) {
    return new StoredTable(target, table)
        .anyColumn()
        .loadFrom(done -> Flux.empty(), LoadOptions.<Object[]>insert().checkpoint(entry))
        .then();
  }

  Mono<Void> forget(List<String> names) {
    return target
        .sql("delete from " + TABLE + " where name in (:names)")
        .bind("names", names)
        .execute()
        .then();
  }
}
