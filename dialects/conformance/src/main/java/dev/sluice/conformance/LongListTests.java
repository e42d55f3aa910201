package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.query.Condition;
import dev.sluice.read.PlainSql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

abstract class LongListTests extends Fixture {
  private static final List<Long> FROM_THREE = LongStream.range(3, 70_003).boxed().toList();

  private Store<Item, Long> items;

  LongListTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void fill() {
    items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(4).concatWithValues(new Item(70_002L, null, null))));
  }

  @Test
  @Tag("long")
  void plainSqlTakesAListOfAnyLengthWhereverInMayStand() {
    assertThat(keys("id in (:list)", FROM_THREE)).containsExactly(3L, 4L, 70_002L);
    assertThat(keys("id > 1 and item.amount NOT /* ( */ IN ( :list )", FROM_THREE))
        .containsExactly(2L);
    assertThat(keys("not id in (:list) or amount in (:list) and id < 4", FROM_THREE))
        .containsExactly(1L, 2L, 3L);
    assertThat(
            keys("case when id in (:list) then 0 else id end + 1 -- or\n in (:list)", FROM_THREE))
        .containsExactly(2L);
    assertThat(keys("(coalesce(amount, 3) in (:list)) = false", FROM_THREE))
        .containsExactly(1L, 2L);
    assertThat(
            await(
                items
                    .where(
                        Condition.sql(
                            "id - :less in (:list)", Map.of("less", 1, "list", FROM_THREE)))
                    .count()))
        .isEqualTo(2);
  }

  @Test
  @Tag("long")
  void nullsMeanInALongListWhatTheyMeanInAShortOne() {
    List<Long> withNull = new ArrayList<>(FROM_THREE);
    withNull.add(null);
    assertThat(keys("amount in (:list)", withNull)).containsExactly(3L, 4L);
    assertThat(keys("amount not in (:list)", withNull)).isEmpty();
    List<String> names = FROM_THREE.stream().map(id -> "item " + id).toList();
    assertThat(keys("name not in (:list)", names)).containsExactly(1L, 2L);
    assertThat(await(items.where(field(Item::name).notIn(names)).count())).isEqualTo(2);
    assertThat(await(items.where(field(Item::name).in(names)).limit(9).delete())).isEqualTo(2);
  }

  @Test
  @Tag("long")
  void aLongListOfTextIsComparedAsItsColumnIs() {
    boolean postgres = backend.dialect().supports("postgresql");
    assumeTrue(postgres || backend.dialect().supports("h2"));
    if (postgres) {
      execute("create extension citext", "create type mood as enum ('sad', 'glad', 'mad')");
    }
    execute(
        "create table typed(id bigint, mail %s, mood %s, token uuid, code char(9), exact varchar(9))"
            .formatted(
                postgres ? "citext" : "varchar_ignorecase",
                postgres ? "mood" : "enum('sad', 'glad', 'mad')"),
        "insert into typed values (2999, 'a7', 'sad', '%s', 'a7', 'a7'), (10, 'B8', 'glad', '%s', 'B8', 'b8')"
            .formatted(new UUID(0, 0xab), new UUID(1, 0)));
    Map<String, Function<Integer, String>> lists =
        Map.of(
            "id", i -> String.valueOf(i + 11),
            "mail", i -> (i % 2 == 0 ? "Z" : "A") + i,
            "mood", i -> i % 2 == 0 ? "mad" : "sad",
            "token", i -> new UUID(0, i).toString().toUpperCase(Locale.ROOT),
            "code", i -> "a" + i,
            "exact", i -> (i % 2 == 0 ? "B" : "a") + i);
    for (int size : List.of(3_000, 70_000)) {
      lists.forEach(
          (column, value) ->
              assertThat(
                      await(
                          db.sql("select id from typed where " + column + " in (:list)")
                              .bind("list", IntStream.range(0, size).boxed().map(value).toList())
                              .as(Long.class)
                              .all()))
                  .as(column)
                  .containsExactly(2999L));
    }
  }

  @Test
  void aStatementWithTooManyParametersIsRefusedBeforeItIsSent() {
    statements.clear();
    PlainSql spread =
        db.sql("delete from item where id in (0, :list)")
            .bind("list", Collections.nCopies(100_001, 1L));
    assertThat(failure(InvalidInputException.class, spread.execute()))
        .contains("100001 parameters");
    assertThat(statements).isEmpty();
  }

  private List<Long> keys(String condition, List<?> list) {
    return await(
        db.sql("select id from item where " + condition + " order by id")
            .bind("list", list)
            .as(Long.class)
            .all());
  }
}
