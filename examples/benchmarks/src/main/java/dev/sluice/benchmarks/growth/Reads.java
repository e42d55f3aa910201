package dev.sluice.benchmarks.growth;

import static dev.sluice.query.Field.field;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.query.Field;
import dev.sluice.read.Query;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import reactor.core.publisher.Mono;

/** Queries of one table, by the number of its rows and of the keys that are asked for. */
final class Reads {
  private static final int PAGE = 50;

  private Reads() {}

  static List<Operation> on(Database db) {
    IntFunction<Mono<?>> all = new Tables(db)::entries;
    Store<Entry, Long> entries = db.store(Entry.class, Long.class);
    Query<Entry, Long> query = entries.query();
    Field<Entry, Long> id = field(Entry::id);
    Field<Entry, Integer> place = field(Entry::place);
    return List.of(
        new Operation("all", all, n -> query.all().count()),
        new Operation("all in a transaction", all, n -> db.inTransaction(query.all().count())),
        new Operation("find", all, n -> Entry.keys(n).flatMap(entries::find, 8).count()),
        new Operation("findByKeys", all, n -> entries.findByKeys(Entry.keys(n)).count()),
        new Operation("in", all, n -> query.where(id.in(from(1, n))).all().count()),
        new Operation("notIn", all, n -> query.where(id.notIn(from(n + 1, n))).all().count()),
        new Operation(
            "in (:ids) in plain SQL",
            all,
            n ->
                db.sql("select * from entry where id in (:ids)")
                    .bind("ids", from(1, n))
                    .as(Entry.class)
                    .all()
                    .count()),
        new Operation("every page by key", all, n -> walk(query.orderBy(id.asc()))),
        new Operation("every page by key descending", all, n -> walk(query.orderBy(id.desc()))),
        new Operation(
            "every page by a nullable column", all, n -> walk(query.orderBy(place.asc()))),
        new Operation(
            "every page by a nullable column descending",
            all,
            n -> walk(query.orderBy(place.desc()))),
        new Operation("count", all, n -> query.where(field(Entry::amount).eq(1)).count()),
        new Operation(
            "sum", all, n -> query.sum(field(Entry::amount)).map(BigDecimal::longValueExact)),
        new Operation("max", all, n -> query.where(field(Entry::amount).eq(1)).max(id)));
  }

  private static List<Long> from(long first, int count) {
    return LongStream.range(first, first + count).boxed().toList();
  }

  private static Mono<Long> walk(Query<Entry, Long> query) {
    return query
        .page(PAGE)
        .expand(page -> Mono.justOrEmpty(page.next()).flatMap(token -> query.page(PAGE, token)))
        .reduce(0L, (rows, page) -> rows + page.items().size());
  }
}
