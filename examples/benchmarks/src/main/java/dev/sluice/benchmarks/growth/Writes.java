package dev.sluice.benchmarks.growth;

import static dev.sluice.benchmarks.growth.Entry.keys;
import static dev.sluice.benchmarks.growth.Entry.upTo;
import static dev.sluice.query.Field.field;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.read.PlainSql;
import dev.sluice.read.Query;
import dev.sluice.write.Change;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import java.util.List;
import java.util.function.IntFunction;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Batches, loads and writes by condition, by the number of rows. */
final class Writes {
  private Writes() {}

  static List<Operation> on(Database db) {
    Tables tables = new Tables(db);
    IntFunction<Mono<?>> none = n -> tables.empty(Entry.class);
    IntFunction<Mono<?>> half = n -> tables.entries(n / 2);
    IntFunction<Mono<?>> all = tables::entries;
    Store<Entry, Long> entries = db.store(Entry.class, Long.class);
    Query<Entry, Long> matching = entries.where(field(Entry::amount).eq(1));
    PlainSql insert = db.sql("insert into entry (id, code, amount) values (:id, :code, :amount)");
    LoadOptions<Entry> rejecting =
        LoadOptions.<Entry>insert().rejectUpTo(Long.MAX_VALUE, row -> Mono.empty());
    return List.of(
        new Operation("insertAll", none, n -> entries.insertAll(upTo(n))),
        new Operation(
            "insertAllReturning",
            none,
            n -> entries.insertAllReturning(upTo(n).map(entry -> entry.keyed(null))).count()),
        new Operation(
            "insertAllIfAbsent",
            half,
            n -> entries.insertAllIfAbsent(upTo(n)).map(inserted -> inserted + n / 2)),
        new Operation("upsertAll", half, n -> entries.upsertAll(changed(n))),
        new Operation(
            "upsertAll by an alternate key",
            half,
            n -> entries.by(field(Entry::code)).upsertAll(changed(n))),
        new Operation("updateAll", all, n -> entries.updateAll(changed(n))),
        new Operation(
            "updateAllIfUnchanged",
            all,
            n ->
                entries.updateAllIfUnchanged(upTo(n).map(old -> new Change<>(old, old.changed())))),
        new Operation(
            "updateKeys",
            all,
            n -> entries.updateKeys(keys(n).map(id -> new Change<>(id, Entry.of(id).keyed(-id))))),
        new Operation("deleteAll", all, n -> entries.deleteAll(upTo(n))),
        new Operation("deleteByKeys", all, n -> entries.deleteByKeys(keys(n))),
        new Operation("load", none, n -> done(entries.load(upTo(n), LoadOptions.insert()))),
        new Operation(
            "load with 1% rejected", none, n -> done(entries.load(withRepeats(n), rejecting))),
        new Operation("executeAll", 10, none, n -> insert.executeAll(upTo(n))),
        new Operation(
            "insert row by row in a transaction",
            10,
            none,
            n -> db.inTransaction(upTo(n).concatMap(entries::insert).count())),
        new Operation(
            "update by condition", all, n -> matching.update(field(Entry::amount).set(2))),
        new Operation("delete by condition", all, n -> matching.delete()));
  }

  private static Flux<Entry> changed(int count) {
    return upTo(count).map(Entry::changed);
  }

  private static Flux<Entry> withRepeats(int count) {
    return keys(count).map(id -> Entry.of(id % 100 == 0 ? 1 : id));
  }

  private static Mono<Long> done(Flux<LoadProgress> load) {
    return load.last().map(LoadProgress::done);
  }
}
