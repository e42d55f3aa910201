package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.read.Page;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * An instant in a plain timestamp column is UTC. The build runs these tests in New York, and the
 * times cross the hours that its clocks skip and repeat.
 */
abstract class ZoneTests extends Fixture {
  record Visit(Long id, Instant seen, List<Instant> earlier) {}

  record Stored(LocalDateTime seen, List<LocalDateTime> earlier) {}

  private static final Instant SPRING = Instant.parse("2024-03-10T00:00:00Z");
  private static final Instant AUTUMN = Instant.parse("2024-11-03T00:00:00Z");

  ZoneTests(Backend backend) {
    super(backend);
  }

  @Test
  void everyWriteOfAStoreIsUtc() {
    Store<Visit, Long> store = plainTable();
    List<Visit> few = visits(20);
    writes(few, rows -> rows.concatMap(store::insert).then());
    writes(few, rows -> rows.concatMap(store::upsert).then());
    writes(
        few, rows -> store.insertAll(blank(rows)).thenMany(rows.concatMap(store::update)).then());
    for (List<Visit> batch : List.of(few, visits(500))) {
      writes(batch, store::insertAll);
      writes(batch, rows -> store.insertAllReturning(rows).then());
      writes(batch, store::upsertAll);
      writes(batch, rows -> store.insertAll(blank(rows)).then(store.updateAll(rows)));
    }
  }

  @Test
  void plainSqlIsUtc() {
    plainTable();
    for (String values : List.of("values (:id, :seen, :earlier)", "select :id, :seen, :earlier")) {
      writes(
          visits(20),
          rows ->
              rows.concatMap(
                      row ->
                          db.sql("insert into visit " + values)
                              .bind("id", row.id())
                              .bind("seen", row.seen())
                              .bind("earlier", row.earlier().toArray(Instant[]::new))
                              .execute())
                  .then());
    }
    for (Visit visit : visits(20)) {
      assertThat(
              await(
                  db.sql("select id from visit where seen between :at and :at")
                      .bind("at", visit.seen())
                      .as(Long.class)
                      .all()))
          .containsExactly(visit.id());
    }
  }

  @Test
  void conditionsListsAndPagesAreUtc() {
    Store<Visit, Long> store = plainTable();
    List<Visit> visits = visits(20);
    await(store.insertAll(Flux.fromIterable(visits)));
    for (Visit visit : visits) {
      assertThat(await(store.where(field(Visit::seen).eq(visit.seen())).all()))
          .containsExactly(visit);
    }
    for (int length : List.of(20, 1_200)) {
      List<Instant> times = visits(length).stream().map(Visit::seen).toList();
      assertThat(await(store.where(field(Visit::seen).in(times)).count())).isEqualTo(20);
      assertThat(
              await(
                  db.sql("select count(*) from visit where seen in (:times)")
                      .bind("times", times)
                      .as(Long.class)
                      .one()))
          .isEqualTo(20);
    }
    var inOrder = store.query().orderBy(field(Visit::seen).asc());
    Page<Visit> page = await(inOrder.page(3));
    List<Visit> paged = new ArrayList<>(page.items());
    while (page.next().isPresent() && paged.size() <= visits.size()) {
      page = await(inOrder.page(3, page.next().get()));
      paged.addAll(page.items());
    }
    assertThat(paged).containsExactlyInAnyOrderElementsOf(visits);
  }

  @Test
  void aDefaultIsUtc() {
    Store<Visit, Long> store = plainTable();
    execute("insert into visit (id) values (1)");
    assertThat(await(store.find(1L)).seen())
        .isCloseTo(Instant.now(), within(10, ChronoUnit.MINUTES));
  }

  @Test
  void aMigrationKeepsTheInstants() {
    Store<Visit, Long> store = plainTable();
    List<Visit> visits = visits(20);
    await(store.insertAll(Flux.fromIterable(visits)));
    await(db.schema().adopt(Visit.class));
    assertThat(await(db.schema().migrateAllowingLoss(Visit.class)).statements()).isNotEmpty();
    assertThat(await(Database.of(pool(1)).store(Visit.class).query().all()))
        .containsExactlyInAnyOrderElementsOf(visits);
  }

  private Store<Visit, Long> plainTable() {
    execute(
        "create table visit (id bigint primary key, seen timestamp default current_timestamp, earlier timestamp array)");
    return db.store(Visit.class, Long.class);
  }

  private void writes(List<Visit> visits, Function<Flux<Visit>, Mono<?>> write) {
    execute("delete from visit");
    await(write.apply(Flux.fromIterable(visits)));
    assertThat(await(db.sql("select seen, earlier from visit order by id").as(Stored.class).all()))
        .isEqualTo(
            visits.stream()
                .map(visit -> LocalDateTime.ofInstant(visit.seen(), ZoneOffset.UTC))
                .map(time -> new Stored(time, List.of(time)))
                .toList());
    assertThat(await(db.sql("select * from visit order by id").as(Visit.class).all()))
        .isEqualTo(visits);
  }

  private static Flux<Visit> blank(Flux<Visit> visits) {
    return visits.map(visit -> new Visit(visit.id(), null, null));
  }

  private static List<Visit> visits(int count) {
    return LongStream.range(0, count)
        .mapToObj(
            id -> {
              Instant time = (id % 2 == 0 ? SPRING : AUTUMN).plusSeconds(id * 1_800);
              return new Visit(id, time, List.of(time));
            })
        .toList();
  }
}
