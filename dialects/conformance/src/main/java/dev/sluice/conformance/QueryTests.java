package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Table;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import dev.sluice.query.Subquery;
import dev.sluice.read.Page;
import dev.sluice.read.Query;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

abstract class QueryTests extends Fixture {
  private Store<Item, Long> items;

  QueryTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void fill() {
    items = create(Item.class, Long.class);
    await(
        items.insertAll(
            Flux.just(
                new Item(1L, "50% off", 30),
                new Item(2L, "50x off", 10),
                new Item(3L, "a_b!\\", null),
                new Item(4L, "AxB", 20),
                new Item(5L, null, 20))));
  }

  @Test
  void keysFindTheirRowsInTheOrderGiven() {
    assertThat(await(items.find(2L)).name()).isEqualTo("50x off");
    assertThat(await(items.find(9L))).isNull();
    assertThat(await(items.findByKeys(Flux.just(4L, 9L, 1L, 4L)).map(Item::id)))
        .containsExactly(4L, 1L, 4L);
  }

  @Test
  void comparisonsCombine() {
    Field<Item, Integer> amount = field(Item::amount);
    assertThat(keys(amount.eq(20))).containsExactly(4L, 5L);
    assertThat(keys(amount.ne(20))).containsExactly(1L, 2L);
    assertThat(keys(amount.lt(20).or(amount.gt(20)).not())).containsExactly(4L, 5L);
    assertThat(keys(amount.between(10, 20).and(field(Item::name).isNotNull())))
        .containsExactly(2L, 4L);
    assertThat(keys(amount.isNull().or(amount.in(List.of(30))).and(field(Item::id).ge(2L))))
        .containsExactly(3L);
    assertThat(keys(amount.notIn(List.of()))).hasSize(5);
    assertThat(await(items.where(Map.of("amount", 20, "name", "AxB")).keys())).containsExactly(4L);
  }

  @Test
  void aListMayBeLongerThanAnyParameterLimit() {
    assertThat(
            keys(
                field(Item::id)
                    .in(LongStream.range(3, 70_000).map(id -> 70_002 - id).boxed().toList())))
        .containsExactly(3L, 4L, 5L);
  }

  @Test
  void wildcardsInTextAreOrdinaryCharacters() {
    Field<Item, String> name = field(Item::name);
    assertThat(keys(name.startsWith("50%"))).containsExactly(1L);
    assertThat(keys(name.containsIgnoreCase("A_B"))).containsExactly(3L);
    assertThat(keys(name.endsWith("!\\"))).containsExactly(3L);
    assertThat(keys(name.contains("x"))).containsExactly(2L, 4L);
    assertThat(keys(name.eqIgnoreCase("axb"))).containsExactly(4L);
  }

  record Label(Long id, Long itemId, String text) {}

  @Test
  void subqueriesReachOtherTablesAndSurviveNulls() {
    await(
        create(Label.class, Long.class)
            .insertAll(
                Flux.just(
                    new Label(1L, 2L, "new"),
                    new Label(2L, null, "new"),
                    new Label(3L, 4L, "old"))));
    Subquery<Long> labelledNew = field(Label::itemId).where(field(Label::text).eq("new"));
    assertThat(keys(field(Item::id).in(labelledNew))).containsExactly(2L);
    assertThat(keys(field(Item::id).existsIn(labelledNew))).containsExactly(2L);
    assertThat(keys(field(Item::id).in(labelledNew).not())).containsExactly(1L, 3L, 4L, 5L);
    assertThat(keys(field(Item::id).existsIn(labelledNew).not())).containsExactly(1L, 3L, 4L, 5L);
  }

  @Test
  void aFragmentBindsItsValuesAndKeepsItsOwnPrecedence() {
    assertThat(
            keys(
                field(Item::id)
                    .gt(1L)
                    .and(
                        Condition.sql(
                            "lower(name) = :name or amount > :least -- note",
                            Map.of("name", "axb", "least", 25)))))
        .containsExactly(4L);
  }

  @Test
  void nullsSortAsLargestAndWindowsApplyToEveryEnding() {
    Query<Item, Long> byAmount =
        items.query().orderBy(field(Item::amount).asc(), field(Item::id).desc());
    assertThat(await(byAmount.keys())).containsExactly(2L, 5L, 4L, 1L, 3L);
    assertThat(await(items.query().orderBy(field(Item::amount).desc()).first()).id()).isEqualTo(3);
    Query<Item, Long> middle = byAmount.offset(1).limit(2);
    assertThat(await(middle.keys())).containsExactly(5L, 4L);
    assertThat(await(middle.count())).isEqualTo(2);
    assertThat(await(middle.sum(field(Item::amount)))).isEqualByComparingTo("40");
    assertThat(await(middle.max(field(Item::name)))).isEqualTo("AxB");
    assertThat(await(byAmount.offset(4).keys())).containsExactly(3L);
    assertThat(await(byAmount.offset(5).exists())).isFalse();
    assertThat(await(byAmount.limit(0).first())).isNull();
  }

  record Amounts(
      Long id,
      Short small,
      Integer whole,
      Long big,
      Float single,
      Double wide,
      Double huge,
      BigDecimal exact) {}

  @Test
  void aSumOfAnyKindOfNumberNeitherOverflowsNorLosesItsSmallParts() {
    Store<Amounts, Long> amounts = create(Amounts.class, Long.class);
    BigDecimal tiny = new BigDecimal("1e-30");
    await(
        amounts.insertAll(
            Flux.range(0, 1_001)
                .map(
                    i ->
                        new Amounts(
                            (long) i,
                            Short.MAX_VALUE,
                            Integer.MAX_VALUE,
                            Long.MAX_VALUE,
                            i == 0 ? 0x1p24f : 1f,
                            i == 0 ? 0x1p53 : 1d,
                            1e308,
                            i == 0 ? BigDecimal.TEN : tiny))));
    for (Query<Amounts, Long> all : List.of(amounts.query(), amounts.query().limit(2_000))) {
      assertThat(await(all.sum(field(Amounts::small)))).isEqualByComparingTo("32799767");
      assertThat(await(all.sum(field(Amounts::whole)))).isEqualByComparingTo("2149631130647");
      assertThat(await(all.sum(field(Amounts::big))))
          .isEqualByComparingTo("9232595408891630582807");
      assertThat(await(all.sum(field(Amounts::single)))).isEqualByComparingTo("16778216");
      assertThat(await(all.sum(field(Amounts::wide)))).isEqualByComparingTo("9007199254741992");
      assertThat(await(all.sum(field(Amounts::huge)))).isEqualByComparingTo("1001e308");
      assertThat(await(all.sum(field(Amounts::exact))))
          .isEqualByComparingTo(BigDecimal.TEN.add(tiny.movePointRight(3)));
    }
  }

  record Brief(String name, long id) {}

  @Test
  void aQueryCanEndInManyWays() {
    Query<Item, Long> none = items.where(field(Item::id).gt(9L));
    assertThat(await(items.query().exists())).isTrue();
    assertThat(await(items.query().max(field(Item::amount)))).isEqualTo(30);
    assertThat(await(items.query().min(field(Item::amount)))).isEqualTo(10);
    assertThat(await(none.max(field(Item::amount)))).isNull();
    assertThat(await(none.sum(field(Item::amount)))).isZero();
    assertThat(await(none.one())).isNull();
    failure(TooManyRowsException.class, items.query().one());
    assertThat(await(items.where(field(Item::id).eq(4L)).as(Brief.class).one()))
        .isEqualTo(new Brief("AxB", 4));
    assertThat(failure(MappingException.class, items.query().column(field(Item::name)).all()))
        .contains("NULL");
    assertThatThrownBy(() -> items.query().as(Label.class))
        .hasMessageContainingAll("itemId", "text", "no counterpart");
  }

  @Test
  void aFieldNamedAtRunTimeIsCheckedAndItsTextParsed() {
    assertThat(
            await(
                items
                    .where(Field.named("amount").ge("20"))
                    .orderBy(Field.named("id").desc())
                    .keys()))
        .containsExactly(5L, 4L, 1L);
    assertThat(
            failure(
                InvalidInputException.class,
                items.query().orderBy(Field.named("id; drop table item").asc()).all()))
        .contains("id, name, amount")
        .doesNotContain(";");
    assertThat(
            failure(
                InvalidInputException.class, items.where(Field.named("amount").eq("secret")).all()))
        .contains("Item.amount", "Integer")
        .doesNotContain("secret");
  }

  @Test
  void pagesCoverEveryRowOnceInAnyOrderingWithTiesAndNulls() {
    Random random = new Random(11);
    await(
        items.insertAll(
            Flux.range(6, 40)
                .map(
                    id ->
                        new Item(
                            (long) id,
                            random.nextInt(4) == 0 ? null : "n" + random.nextInt(3),
                            random.nextInt(4) == 0 ? null : random.nextInt(3)))));
    for (Order<Item> first : List.of(field(Item::name).asc(), field(Item::name).desc())) {
      for (Order<Item> second : List.of(field(Item::amount).asc(), field(Item::amount).desc())) {
        Query<Item, Long> query = items.query().orderBy(first, second);
        Flux<Page<Item>> pages =
            query
                .page(3)
                .expand(
                    page -> page.next().map(token -> query.page(3, token)).orElse(Mono.empty()));
        assertThat(await(pages.map(Page::items)))
            .hasSize(15)
            .flatMap(page -> page)
            .isEqualTo(await(query.orderBy(field(Item::id).asc()).all()));
      }
    }
  }

  @Test
  void aTokenSurvivesChangesButNotDamageOrAnotherOrdering() {
    String token = await(items.query().page(2)).next().orElseThrow();
    await(items.deleteByKeys(Flux.just(1L, 2L)));
    assertThat(await(items.query().page(2, token)).items().stream().map(Item::id))
        .containsExactly(3L, 4L);
    for (String bad : List.of("", "!!", token.substring(1), "AQAAAAEz" + token.substring(8))) {
      assertThat(failure(InvalidInputException.class, items.query().page(2, bad)))
          .contains("page token");
    }
    failure(
        InvalidInputException.class, items.query().orderBy(field(Item::id).desc()).page(2, token));
  }

  @Test
  void lockedRowsCanBeSkipped() {
    Query<Item, Long> next = items.query().orderBy(field(Item::id).asc()).limit(2);
    TransactionOptions other =
        TransactionOptions.defaults().nesting(TransactionOptions.Nesting.INDEPENDENT);
    assertThat(
            await(
                db.inTransaction(
                    next.forUpdate()
                        .keys()
                        .then(
                            db.inTransaction(
                                other, next.forUpdateSkipLocked().keys().collectList())))))
        .containsExactly(3L, 4L);
    assertThat(failure(SluiceException.class, next.forUpdate().all())).contains("inTransaction");
  }

  @Test
  void resultsAreReadOnlyAsFarAsDemandGoes() {
    await(items.insertAll(Flux.range(6, 30_000).map(Item::of)));
    Flux<Counted> all = db.store(Counted.class, Long.class).query().all();
    for (Flux<Counted> stream : List.of(all, db.streamInTransaction(all))) {
      Counted.BUILT.set(0);
      StepVerifier.create(stream, 5)
          .expectNextCount(5)
          .thenAwait(Duration.ofMillis(100))
          .then(() -> assertThat(Counted.BUILT.get()).isEqualTo(1024))
          .thenRequest(Long.MAX_VALUE)
          .expectNextCount(30_000)
          .expectComplete()
          .verify(PATIENCE);
    }
  }

  @Table("item")
  record Counted(Long id) {
    static final AtomicInteger BUILT = new AtomicInteger();

    Counted {
      BUILT.incrementAndGet();
    }
  }

  private List<Long> keys(Condition<Item> condition) {
    return await(items.where(condition).orderBy(field(Item::id).asc()).keys());
  }
}
