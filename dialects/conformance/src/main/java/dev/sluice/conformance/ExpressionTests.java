package dev.sluice.conformance;

import static dev.sluice.query.Condition.everyRow;
import static dev.sluice.query.Expressions.count;
import static dev.sluice.query.Expressions.max;
import static dev.sluice.query.Expressions.min;
import static dev.sluice.query.Expressions.sql;
import static dev.sluice.query.Expressions.sum;
import static dev.sluice.query.Expressions.value;
import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.query.Condition;
import dev.sluice.query.Expressions;
import dev.sluice.query.Field;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** Paths, arithmetic, optional filters and fragments. */
abstract class ExpressionTests extends Blog {
  enum Colour {
    RED
  }

  @NullUnmarked
  record Paint(Long id, Colour asText, @NativeEnum Colour own, List<Long> codes) {}

  @NullUnmarked
  record Guest(Long id, Optional<String> nick) {}

  @NullUnmarked
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Sensor(Long id, UUID serial, Boolean on, int[] codes, Set<Colour> colours) {}

  ExpressionTests(Backend backend) {
    super(backend);
  }

  @Test
  void aPathIsNullWhereARowIsMissingInReadsLocksAndWrites() {
    Field<Post, String> town =
        field(Post::writer).then(Writer::mentor).then(Writer::biography).then(Biography::town);

    assertThat(keys(town.eq("Bath"))).containsExactly(2L);
    assertThat(keys(town.isNull())).containsExactly(1L, 3L);
    assertThat(
            await(
                db.streamInTransaction(
                    posts.query().orderBy(town.asc(), field(Post::id).desc()).forUpdate().keys())))
        .containsExactly(2L, 3L, 1L);
    assertThat(await(posts.where(town.isNull()).delete())).isEqualTo(2);
  }

  @Test
  void aNameFromARequestCannotReachAnotherTable() {
    assertThat(
            failure(
                InvalidInputException.class,
                posts.where(Field.<Post>named("writer.email").eq("ada@x")).all()))
        .contains("no stored property named 'writer.email'");
    assertThat(keys(Field.<Post>named("writer").then(Field.named("id")).eq("2")))
        .containsExactly(2L);
  }

  @Test
  void whatCannotBeMeantIsRefusedBeforeAnyStatement() {
    assertThat(
            failure(
                InvalidInputException.class,
                posts.where(Field.<Post>named("remarks").then(Field.named("stars")).eq(1)).all()))
        .contains("Post.remarks holds many");
    assertThat(failure(InvalidInputException.class, posts.where(count().gt(1L)).all()))
        .contains("having");
    assertThat(
            failure(
                InvalidInputException.class,
                posts.where(everyRow()).update(field(Post::title).add(1))))
        .contains("Post.title is not a number");
    assertThat(
            failure(
                InvalidInputException.class,
                posts.where(everyRow()).update(field(Post::views).add(0.5))))
        .contains("may have a fraction");
    assertThat(failure(InvalidInputException.class, posts.where(field(Post::title).has("x")).all()))
        .contains("has no elements");
    assertThat(
            failure(
                InvalidInputException.class, posts.query().groupBy(field(Post::writerId)).all()))
        .contains("Post.id can differ");
    assertThat(
            failure(
                InvalidInputException.class,
                posts.where(everyRow()).groupBy(field(Post::writerId)).delete()))
        .contains("not rows");
    assertThat(statements).isEmpty();
  }

  @Test
  void concurrentAdditionsAreAllKeptAndRaiseTheVersion() {
    await(
        Flux.range(0, 40)
            .flatMap(i -> posts.where(field(Post::id).eq(1L)).update(field(Post::views).add(1))));

    assertThat(await(posts.find(1L))).returns(50L, Post::views).returns(40, Post::version);
  }

  @Test
  void assignmentsSeeTheRowAsItWas() {
    Post post =
        await(
            posts
                .where(field(Post::id).eq(1L))
                .updateReturning(
                    List.of(
                        field(Post::views).setTo(count(Post::remarks)),
                        field(Post::price)
                            .setTo(field(Post::price).times(1.1).plus(field(Post::views))),
                        field(Post::title).setTo(value("it's"))))
                .single());

    assertThat(post).returns(3L, Post::views).returns("it's", Post::title);
    assertThat(post.price()).isEqualByComparingTo("21");
  }

  @Test
  void aQuotientOfDecimalsHasTwentyPlaces() {
    assertThat(
            await(
                posts.where(field(Post::id).eq(1L)).column(field(Post::price).dividedBy(3)).one()))
        .isEqualByComparingTo("3.33333333333333333333");
    failure(
        InvalidInputException.class, posts.query().column(field(Post::views).dividedBy(0)).all());
    failure(
        MappingException.class,
        posts.query().column(field(Post::views).times(1L << 40).as(Integer.class)).all());
  }

  @Test
  void arraysAreTestedForElements() {
    assertThat(keys(field(Post::topics).has("java"))).containsExactly(1L);
    assertThat(keys(field(Post::topics).has("java").not())).containsExactly(2L);
    assertThat(keys(field(Post::topics).overlaps(List.of("go", "sql", "x"))))
        .containsExactly(1L, 2L);
    assertThat(keys(field(Post::topics).overlaps(List.of()))).isEmpty();

    Store<Sensor, Long> sensors = create(Sensor.class, Long.class);
    await(sensors.insert(new Sensor(1L, null, null, new int[] {7, 8}, Set.of(Colour.RED))));
    assertThat(
            await(
                sensors
                    .where(field(Sensor::codes).has(8).and(field(Sensor::colours).has(Colour.RED)))
                    .count()))
        .isOne();
    assertThat(await(sensors.where(field(Sensor::codes).overlaps(new int[] {1, 9})).count()))
        .isZero();
    failure(InvalidInputException.class, sensors.where(field(Sensor::codes).has("8")).count());
  }

  @Test
  void everyTypeThatSortsHasALargestValueInAGroup() {
    Store<Sensor, Long> sensors = create(Sensor.class, Long.class);
    await(
        sensors.insertAll(
            Flux.just(
                new Sensor(1L, new UUID(0, 2), false, null, null),
                new Sensor(2L, new UUID(0, 1), true, null, null),
                new Sensor(3L, null, null, null, null))));

    assertThat(await(sensors.query().column(max(field(Sensor::serial))).one()))
        .isEqualTo(new UUID(0, 2));
    assertThat(await(sensors.query().column(min(field(Sensor::on))).one())).isFalse();
    assertThat(await(sensors.query().limit(1).column(sum(field(Sensor::id))).one()))
        .isEqualByComparingTo("6");
  }

  @Test
  void absentFiltersRestrictNothingAndNeverLetEveryRowChange() {
    Condition<Post> absent = Condition.ifPresent(null, field(Post::title)::eq);
    Condition<Post> two = Condition.ifPresent("Two", field(Post::title)::eq);
    Condition<Post> nested =
        absent
            .not()
            .or(absent)
            .and(
                Condition.anyOf(
                    Post::remarks, Condition.ifPresent(null, field(Remark::stars)::eq)));

    assertThat(keys(nested)).hasSize(3);
    assertThat(keys(absent.or(two))).containsExactly(2L);
    assertThat(failure(InvalidInputException.class, posts.where(absent).where(nested).delete()))
        .contains("every row");
    assertThat(
            failure(
                InvalidInputException.class,
                posts.where(nested).updateReturning(field(Post::views).add(1))))
        .contains("every row");
  }

  @Test
  void inAFragmentTIsAlwaysTheTableOfItsClass() {
    Condition<Writer> ada =
        Condition.sql("t.name = :name and 't.' || name <> ''", Map.of("name", "Ada"));
    Condition<Writer> ownT = Condition.sql("id in (select t.writer_id from biography t)", Map.of());

    assertThat(await(writers.where(ada).keys())).containsExactly(1L);
    assertThat(await(writers.where(Condition.whose(Writer::mentor, ada)).keys()))
        .containsExactly(2L);
    assertThat(keys(Condition.whose(Post::writer, Condition.whose(Writer::mentor, ada.and(ownT)))))
        .containsExactly(2L);
    assertThat(await(posts.query().max(sql(Long.class, "mod(t.views, :n)", Map.of("n", 7)))))
        .isEqualTo(6);
  }

  @Test
  void anEmptyListInAFragmentMatchesNothingHoweverItIsNegated() {
    Condition<Post> none =
        Condition.sql("t.writer_id + :n in (:ids)", Map.of("n", 1, "ids", List.of()));

    assertThat(keys(none)).isEmpty();
    assertThat(keys(none.not())).hasSize(3);
  }

  @Test
  void columnsOfUnlikeTypesMeet() {
    Store<Paint, Long> paints = create(Paint.class, Long.class);
    execute("alter table paint drop column codes", "alter table paint add column codes int array");
    await(paints.insert(new Paint(1L, Colour.RED, null, List.of(7L))));

    await(
        paints
            .where(field(Paint::codes).has(7L))
            .update(
                field(Paint::own)
                    .setTo(Expressions.coalesce(field(Paint::own), field(Paint::asText)))));

    assertThat(await(paints.where(field(Paint::asText).equalTo(field(Paint::own))).count()))
        .isOne();
    assertThat(
            failure(InvalidInputException.class, posts.where(field(Post::writer).isNull()).count()))
        .contains("Post.writer is a relation");
  }

  @Test
  void anEmptyOptionalIsAValueOnlyToAConverterOfOptionals() {
    Store<Guest, Long> plain = create(Guest.class, Long.class);
    Store<Guest, Long> converted =
        builder()
            .converter(
                Converter.of(
                    Optional.class,
                    String.class,
                    nick -> nick.isPresent() ? "some" : "none",
                    text -> Optional.empty()))
            .of(pool(1))
            .store(Guest.class, Long.class);
    await(converted.insert(new Guest(1L, Optional.empty())));
    Condition<Guest> empty = field(Guest::nick).eq(Optional.empty());

    assertThat(await(converted.where(empty).count())).isOne();
    assertThat(failure(IllegalArgumentException.class, plain.where(empty).count()))
        .contains("isNull()");
  }

  @Test
  void conditionsAndOrdersThatSayTheSameAreEqual() {
    Supplier<List<Object>> make =
        () ->
            List.of(
                field(Post::writer)
                    .then(Writer::name)
                    .in(List.of("Ada"))
                    .or(count(Post::remarks).gt(1L)),
                field(Post::views).desc(),
                field(Post::views).add(1));

    assertThat(make.get()).isEqualTo(make.get()).hasSameHashCodeAs(make.get());
    assertThat(field(Post::views).eq(1L)).isNotEqualTo(field(Post::views).eq(2L));
  }
}
