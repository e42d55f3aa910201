package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Index;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import dev.sluice.read.Page;
import dev.sluice.read.Query;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class PageTests extends Fixture {
  PageTests(Backend backend) {
    super(backend);
  }

  @Index("a")
  @Index({"b", "id"})
  record Cell(@Id int part, @Id int id, Integer a, Integer b, int c) {}

  record CellKey(int part, int id) {}

  @Test
  void generatedOrderingsAgreeWithASortedList() {
    Random random = new Random(5);
    Supplier<Integer> sparse = () -> random.nextInt(3) == 0 ? null : random.nextInt(3);
    List<Cell> rows =
        IntStream.range(0, 40)
            .mapToObj(i -> new Cell(i % 3, i / 3, sparse.get(), sparse.get(), random.nextInt(4)))
            .toList();
    Store<Cell, CellKey> cells = create(Cell.class, CellKey.class);
    await(cells.insertAll(Flux.fromIterable(rows)));
    Map<String, Function<Cell, Integer>> getters =
        Map.of("a", Cell::a, "b", Cell::b, "c", Cell::c, "part", Cell::part, "id", Cell::id);

    for (int round = 0; round < 40; round++) {
      List<String> names = new ArrayList<>(List.of("a", "b", "c", "part", "id"));
      Collections.shuffle(names, random);
      int hidden = random.nextInt(6);
      Query<Cell, CellKey> query = cells.where(field(Cell::c).ne(hidden));
      Comparator<Cell> order = Comparator.comparing(cell -> cell.c() == hidden);
      for (String name : names.subList(0, random.nextInt(names.size() + 1))) {
        boolean descending = random.nextBoolean();
        Comparator<Cell> step =
            Comparator.comparing(getters.get(name), Comparator.nullsLast(Integer::compare));
        order = order.thenComparing(descending ? step.reversed() : step);
        query = query.orderBy(new Order<>(Field.<Cell>named(name), descending));
      }
      assertThat(walk(query, 1 + random.nextInt(7)))
          .as(query.sql())
          .isEqualTo(
              rows.stream()
                  .filter(cell -> cell.c() != hidden)
                  .sorted(order.thenComparing(Cell::part).thenComparing(Cell::id))
                  .toList());
    }
  }

  /** Each property holds less than its column does. */
  record Reading(
      Long id,
      LocalDateTime taken,
      Instant sent,
      LocalTime clock,
      Float level,
      Double price,
      Double ratio,
      String label) {
    Reading {
      label = label.toUpperCase(Locale.ROOT);
    }
  }

  @Test
  void aPageContinuesFromWhatIsStoredAndNotFromWhatTheObjectMakesOfIt() {
    execute(
        "create table reading(id bigint primary key, taken timestamp(9), sent timestamp(9) with time zone, clock time(9), level double precision, price numeric(30, 25), ratio real, label varchar(9))");
    for (int id = 1; id <= 6; id++) {
      execute(
          "insert into reading values (#, timestamp '2024-01-02 03:04:05.00000#1', timestamp with time zone '2024-01-02 03:04:05.00000010#+00', time '03:04:05.00000010#', 0.100000000#, 0.100000000000000000000#, 0.#, 'label #')"
              .replace("#", String.valueOf(id)));
    }
    Query<Reading, Long> readings = db.store(Reading.class, Long.class).query();
    for (String name : List.of("taken", "sent", "clock", "level", "price", "ratio", "label")) {
      Field<Reading, Object> by = Field.named(name);
      for (Order<Reading> order : List.of(by.asc(), by.desc())) {
        assertThat(walk(readings.orderBy(order), 2))
            .as(name)
            .isEqualTo(await(readings.orderBy(order, field(Reading::id).asc()).all()));
      }
    }
  }

  record Entry(Long id, String name, BigDecimal price, Instant seen) {}

  @Test
  void tokensOfTheFirstReleaseAreAccepted() {
    Store<Entry, Long> entries = create(Entry.class, Long.class);
    await(
        entries.insertAll(
            Flux.range(1, 5)
                .map(
                    id ->
                        new Entry(
                            (long) id,
                            id < 4 ? null : "n" + id,
                            BigDecimal.valueOf(id, 1),
                            Instant.ofEpochSecond(-id, 1_000)))));
    BiFunction<Order<Entry>, String, List<Long>> after =
        (order, token) ->
            await(entries.query().orderBy(order).page(9, token)).items().stream()
                .map(Entry::id)
                .toList();

    assertThat(after.apply(field(Entry::id).asc(), "AQAAAAEy2uUSZA")).containsExactly(3L, 4L, 5L);
    assertThat(after.apply(field(Entry::name).asc(), "AQAAAAJuNQAAAAE1taHB0w"))
        .containsExactly(1L, 2L, 3L);
    assertThat(after.apply(field(Entry::name).desc(), "Af____8AAAABMpx7XPw"))
        .containsExactly(3L, 5L, 4L);
    assertThat(after.apply(field(Entry::price).desc(), "AQAAAAMwLjQAAAABNGQrdLk"))
        .containsExactly(3L, 2L, 1L);
    assertThat(
            after.apply(
                field(Entry::seen).asc(),
                "AQAAABsxOTY5LTEyLTMxVDIzOjU5OjU2LjAwMDAwMVoAAAABNBXgoIA"))
        .containsExactly(3L, 2L, 1L);
  }

  /** At most fifty pages, so that a token which never moves on fails instead of hanging. */
  private static <T> List<T> walk(Query<T, ?> query, int size) {
    return await(
        query
            .page(size)
            .expand(page -> page.next().map(token -> query.page(size, token)).orElse(Mono.empty()))
            .take(50)
            .concatMapIterable(Page::items));
  }
}
