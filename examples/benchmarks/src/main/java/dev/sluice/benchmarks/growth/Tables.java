package dev.sluice.benchmarks.growth;

import dev.sluice.Database;
import reactor.core.publisher.Mono;

/** Puts tables in the state that an operation starts from. */
record Tables(Database db) {
  Mono<Void> empty(Class<?>... types) {
    return db.schema().drop(types).then(db.schema().create(types));
  }

  /** Empties the tables and fills them, with the statistics that a server would have by then. */
  Mono<Long> filled(Mono<?> fill, Class<?>... types) {
    return empty(types).then(fill).then(db.sql("analyze").execute());
  }

  Mono<Long> entries(int count) {
    return filled(db.store(Entry.class, Long.class).insertAll(Entry.upTo(count)), Entry.class);
  }
}
