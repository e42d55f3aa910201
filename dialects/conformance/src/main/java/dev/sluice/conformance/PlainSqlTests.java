package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.read.PlainSql;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class PlainSqlTests extends Fixture {
  private Store<Item, Long> items;

  PlainSqlTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void fill() {
    items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(4)));
  }

  record Tally(boolean evenId, int total) {}

  @Test
  void rowsBecomeRecordsScalarsOrMaps() {
    assertThat(
            await(
                db.sql(
                        "select count(*) total, mod(id, 2) = 0 even_id from item where amount > :min group by even_id order by 1;")
                    .bind("min", 1)
                    .as(Tally.class)
                    .all()))
        .containsExactly(new Tally(false, 1), new Tally(true, 2));
    assertThat(await(db.sql("select sum(id) from item").as(long.class).one())).isEqualTo(10);
    assertThat(await(db.sql("select max(id) from item where id > 9").as(Long.class).one()))
        .isNull();
    assertThat(await(db.sql("select name, id from item order by id").asMaps().first()))
        .containsExactly(Map.entry("name", "item 1"), Map.entry("id", 1L));
    failure(TooManyRowsException.class, db.sql("select id from item").as(Long.class).one());
  }

  @Test
  void aMissingOrAmbiguousColumnIsAnErrorAndNeverANull() {
    assertThat(failure(MappingException.class, db.sql("select id from item").as(Item.class).all()))
        .contains("[name, amount]");
    assertThat(
            failure(
                MappingException.class,
                db.sql("select a.*, b.id from item a, item b").as(Item.class).all()))
        .contains("alias");
    failure(MappingException.class, db.sql("select id, name from item").as(Long.class).all());
  }

  @Test
  void theScanLeavesLiteralsCommentsAndCastsAlone() {
    String sql =
        "select ':a''s' || $$:b'$$ || :c::varchar || :c /* :d /* :e */ ' */ as \":f\" -- :g '\n from item where id = :id";
    assertThat(await(db.sql(sql).bind("c", "!").bind("id", 1L).asMaps().one()))
        .containsExactly(Map.entry(":f", ":a's:b'!!"));
    assertThat(await(db.sql("select 'a;b'").as(String.class).one())).isEqualTo("a;b");
  }

  @Test
  void parametersTakeNullsListsAndArrays() {
    PlainSql optional = db.sql("select count(*) from item where :name is null or name = :name");
    assertThat(await(optional.bind("name", null).as(Integer.class).one())).isEqualTo(4);
    assertThat(await(optional.bind("name", "item 2").as(Integer.class).one())).isOne();
    PlainSql listed = db.sql("select id from item where id in (:ids) order by id");
    assertThat(await(listed.bind("ids", List.of(3L, 1L)).as(Long.class).all()))
        .containsExactly(1L, 3L);
    assertThat(await(listed.bind("ids", List.of()).as(Long.class).all())).isEmpty();
    for (String misuse : List.of("id not in (:ids)", "not (id in (:ids))", "id = any(:ids)")) {
      assertThat(
              failure(
                  InvalidInputException.class,
                  db.sql("select id from item where " + misuse)
                      .bind("ids", List.of())
                      .as(Long.class)
                      .all()))
          .contains("Java array");
    }
    assertThat(
            await(
                db.sql("select id from item where name = any(:names)")
                    .bind("names", new String[] {"item 4"})
                    .as(Long.class)
                    .all()))
        .containsExactly(4L);
    assertThat(
            await(
                db.sql("select concat('<', :text, '>')").bind("text", "x").as(String.class).one()))
        .isEqualTo("<x>");
    Instant noon = Instant.parse("2024-01-02T12:00:00Z");
    assertThat(
            await(
                db.sql("select :at - interval '1' hour").bind("at", noon).as(Instant.class).one()))
        .isEqualTo(noon.minusSeconds(3600));
  }

  @Test
  void aWriteWhoseRowsAreRefusedIsUndone() {
    PlainSql write =
        db.sql(backend.dialect().syntax().returning("update item t set amount = 0", "t.name"));
    failure(TooManyRowsException.class, write.as(String.class).one());
    failure(MappingException.class, write.as(Long.class).all());
    assertThat(await(items.query().min(field(Item::amount)))).isOne();
    assertThat(await(write.as(String.class).first().then(items.query().max(field(Item::amount)))))
        .isZero();
  }

  @Test
  void unboundAndUnknownParametersAreErrors() {
    assertThat(failure(InvalidInputException.class, db.sql("select :a").as(String.class).all()))
        .contains(":a");
    assertThat(
            failure(
                InvalidInputException.class,
                db.sql("select 1").bind("b", 1).as(String.class).all()))
        .contains(":b");
  }

  @Test
  void objectsAreWrittenThroughOwnSqlByPropertyName() {
    PlainSql add =
        db.sql("update item set amount = amount + :amount, name = :label where id = :id")
            .bind("label", "added");
    assertThat(await(add.bindProperties(Item.of(1)).execute())).isOne();
    assertThat(await(add.executeAll(Flux.just(Item.of(2), Item.of(2), Item.of(9))))).isEqualTo(2);
    assertThat(await(items.find(2L))).isEqualTo(new Item(2L, "added", 6));
    Mono<Long> clash =
        db.sql("insert into item values (:id, :name, :amount)")
            .executeAll(Flux.just(Item.of(7), Item.of(1)));
    assertThat(failure(DuplicateKeyException.class, clash)).contains("position 1");
    assertThat(await(items.find(7L))).isNull();
  }

  @Test
  void aReaderIsToldTheTypesOfColumnsThatHoldOnlyNull() {
    String sql =
        "select cast(null as numeric(9, 2)) a, cast(null as int array) b, cast(null as varchar(3)) c";

    assertThat(await(db.sql(sql).readWith(columns -> row -> columns)).get(0))
        .extracting(column -> Map.entry(column.name(), column.type().sqlType()))
        .containsExactly(
            Map.entry("a", SqlType.of(Kind.DECIMAL)),
            Map.entry("b", SqlType.of(Kind.INTEGER).asArray()),
            Map.entry("c", SqlType.of(Kind.TEXT)));
  }
}
