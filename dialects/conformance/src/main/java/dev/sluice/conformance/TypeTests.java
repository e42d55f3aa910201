package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.dialect.Dialect;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.EnumCode;
import dev.sluice.mapping.Json;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.mapping.Property;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.write.Change;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@SuppressWarnings("ArrayRecordComponent") // Compared by content, below.
abstract class TypeTests extends Fixture {
  enum Mood {
    CALM,
    CROSS {
      @Override
      public String toString() {
        return "cross!";
      }
    }
  }

  enum Size {
    SMALL(10),
    LARGE(20);

    @EnumCode final int code;

    Size(int code) {
      this.code = code;
    }
  }

  record Scalars(
      long id,
      boolean z,
      byte b,
      short s,
      int i,
      long l,
      float f,
      double d,
      char c,
      Boolean zz,
      Byte bb,
      Short ss,
      Integer ii,
      Long ll,
      Float ff,
      Double dd,
      Character cc,
      String text,
      BigDecimal exact,
      BigInteger whole,
      UUID uuid,
      Instant instant,
      OffsetDateTime offset,
      LocalDate date,
      LocalTime time,
      LocalDateTime dateTime,
      Duration duration,
      byte[] bytes,
      Mood byName,
      Size byCode,
      @NativeEnum Mood natively) {}

  record Collected(
      long id,
      boolean[] zs,
      short[] ss,
      int[] is,
      long[] ls,
      float[] fs,
      double[] ds,
      char[] cs,
      Byte[] bs,
      Integer[] boxed,
      String[] texts,
      byte[][] blobs,
      List<String> names,
      List<Long> counts,
      List<BigDecimal> exact,
      List<BigInteger> whole,
      List<UUID> uuids,
      List<Instant> instants,
      List<OffsetDateTime> offsets,
      List<LocalDate> dates,
      List<LocalTime> times,
      List<LocalDateTime> dateTimes,
      List<Duration> durations,
      List<byte[]> chunks,
      List<Mood> byName,
      Size[] byCode,
      @NativeEnum List<Mood> natively) {}

  TypeTests(Backend backend) {
    super(backend);
  }

  @Test
  void everyScalarSurvivesEveryWritePath() {
    everyPath(Scalars.class, (samples, id) -> samples.record(Scalars.class, id, 0.15), 120);
  }

  @Test
  void everyArraySurvivesEveryWritePath() {
    everyPath(Collected.class, (samples, id) -> samples.record(Collected.class, id, 0.15), 60);
  }

  /** A dialect may send the values of a long chunk in another form than those of a short one. */
  @Test
  @Tag("long")
  void everyTypeSurvivesALongChunk() {
    everyPath(Scalars.class, (samples, id) -> samples.record(Scalars.class, id, 0.15), 250);
    everyPath(Collected.class, (samples, id) -> samples.record(Collected.class, id, 0.5), 200);
  }

  @Test
  void aBatchMayStartWithNulls() {
    everyPath(Scalars.class, (samples, id) -> samples.record(Scalars.class, id, id < 3 ? 1 : 0), 6);
    everyPath(
        Collected.class, (samples, id) -> samples.record(Collected.class, id, id < 3 ? 1 : 0), 6);
  }

  @Test
  void aBatchMayBeAllNulls() {
    everyPath(Scalars.class, (samples, id) -> samples.record(Scalars.class, id, 1), 4);
    everyPath(Collected.class, (samples, id) -> samples.record(Collected.class, id, 1), 4);
  }

  @Test
  void everyScalarCanBeSearchedFor() {
    Store<Scalars, Long> store = create(Scalars.class, Long.class);
    Samples samples = new Samples(5, backend.longestDuration());
    List<Scalars> rows =
        LongStream.range(0, 6).mapToObj(id -> samples.record(Scalars.class, id, 0)).toList();
    await(store.insertAll(Flux.fromIterable(rows)));
    for (Property property : db.mappings().model(Scalars.class).properties()) {
      for (Scalars row : rows) {
        Object value = property.load(property.storedIn(row));
        Field<Scalars, Object> named = Field.named(property.name());
        assertThat(await(store.where(named.eq(value).and(named.in(List.of(value)))).keys()))
            .as("%s", property)
            .contains(row.id());
      }
    }
  }

  record Doc(long id, @Json String body) {}

  @Test
  void aJsonDocumentAJsonNullAndAnSqlNullStayDistinct() {
    Store<Doc, Long> docs = create(Doc.class, Long.class);
    List<Doc> three =
        List.of(
            new Doc(1, "[\"a;'b\"]"), new Doc(2, "null"), new Doc(3, null), new Doc(4, "\"null\""));
    for (Function<Flux<Doc>, Publisher<?>> write :
        List.<Function<Flux<Doc>, Publisher<?>>>of(
            all -> all.concatMap(docs::insert),
            docs::insertAll,
            docs::insertAllReturning,
            docs::upsertAll,
            all ->
                docs.insertAll(all.map(doc -> new Doc(doc.id(), "1"))).then(docs.updateAll(all)))) {
      await(
          docs.where(Condition.everyRow())
              .delete()
              .thenMany(write.apply(Flux.fromIterable(three))));
      assertThat(await(docs.query().orderBy(field(Doc::id).asc()).all())).isEqualTo(three);
      assertThat(await(docs.where(field(Doc::body).isNull()).keys())).containsExactly(3L);
    }
    assertThat(await(docs.updateIfUnchanged(three.get(0), new Doc(1, "2"))))
        .isEqualTo(new Doc(1, "2"));
    failure(InvalidInputException.class, docs.insert(new Doc(9, "{broken")));
  }

  record Stamp(long id, Instant at, LocalDateTime local, OffsetDateTime offset) {}

  @Test
  void timesAreCutToMicrosecondsAndOffsetsBecomeUtc() {
    Instant late = Instant.parse("2024-12-31T23:59:59.999999999Z");
    Instant cut = Instant.parse("2024-12-31T23:59:59.999999Z");
    Stamp stored =
        await(
            create(Stamp.class, Long.class)
                .insert(
                    new Stamp(
                        1,
                        late,
                        LocalDateTime.ofInstant(late, ZoneOffset.UTC),
                        late.atOffset(ZoneOffset.ofHours(5)))));
    assertThat(stored)
        .isEqualTo(
            new Stamp(
                1,
                cut,
                LocalDateTime.ofInstant(cut, ZoneOffset.UTC),
                cut.atOffset(ZoneOffset.UTC)));
  }

  record Price(long id, @Column(precision = 8, scale = 2) BigDecimal fixed, BigDecimal free) {}

  @Test
  void aDeclaredScaleIsKeptAndAFreeOneWhereTheDatabaseCan() {
    Price stored =
        await(
            create(Price.class, Long.class)
                .insert(new Price(1, new BigDecimal("1.5"), new BigDecimal("100.50"))));
    assertThat(stored)
        .isEqualTo(
            new Price(
                1,
                new BigDecimal("1.50"),
                new BigDecimal(can(Dialect.Capability.DECIMAL_SCALE) ? "100.50" : "100.5")));
  }

  record Narrow(long id, int amount) {}

  @Test
  void aValueThatDoesNotFitIsAnErrorAndNeverWrapped() {
    execute(
        "create table narrow (id bigint primary key, amount numeric(20, 1))",
        "insert into narrow values (1, 5000000000), (2, 1.9), (3, null), (4, 7)");
    Store<Narrow, Long> store = db.store(Narrow.class, Long.class);
    assertThat(failure(MappingException.class, store.find(1L)))
        .contains("Narrow.amount", "out of range")
        .doesNotContain("5000000000");
    failure(MappingException.class, store.find(2L));
    assertThat(failure(MappingException.class, store.find(3L)))
        .contains("Narrow.amount", "NULL", "Integer");
    assertThat(await(store.find(4L))).isEqualTo(new Narrow(4, 7));
  }

  record Note(long id, String body) {}

  @Test
  void textThatCannotBeStoredIsRefusedByColumnAndPosition() {
    Store<Note, Long> notes = create(Note.class, Long.class);
    for (String odd : List.of("secret\0", "secret\uD83D")) {
      Mono<Long> insert =
          notes.insertAll(Flux.range(0, 100).map(i -> new Note(i, i == 57 ? odd : "fine")));
      if (can(Dialect.Capability.NUL_IN_TEXT) && odd.endsWith("\0")) {
        assertThat(await(insert.then(notes.find(57L))).body()).isEqualTo(odd);
        await(notes.where(Condition.everyRow()).delete());
      } else {
        assertThat(failure(InvalidInputException.class, insert))
            .contains("column body", "position 57")
            .doesNotContain("secret");
        assertThat(await(notes.query().count())).isZero();
      }
    }
  }

  private <T> void everyPath(Class<T> type, BiFunction<Samples, Long, T> sample, int rows) {
    Store<T, Long> store = create(type, Long.class);
    Samples samples = new Samples(20_240_229, backend.longestDuration());
    Consumer<Function<Flux<T>, Publisher<?>>> check =
        write -> {
          List<T> written =
              LongStream.range(0, rows).mapToObj(id -> sample.apply(samples, id)).toList();
          await(Flux.from(write.apply(Flux.fromIterable(written))));
          Iterator<String> read =
              cells(await(store.query().orderBy(Field.named("id").asc()).all())).iterator();
          cells(written).forEach(expected -> assertThat(read.next()).isEqualTo(expected));
          assertThat(read).isExhausted();
        };
    Mono<Long> clear = store.where(Condition.everyRow()).delete();
    check.accept(all -> all.concatMap(store::insert));
    check.accept(all -> clear.then(store.insertAll(all)));
    check.accept(all -> clear.thenMany(store.insertAllReturning(all)));
    check.accept(all -> all.concatMap(store::update));
    check.accept(store::updateAll);
    check.accept(all -> all.concatMap(store::upsert));
    check.accept(store::upsertAll);
    check.accept(all -> clear.then(store.upsertAll(all)));
    check.accept(all -> clear.thenMany(all.concatMap(store::upsert)));
    Mono<List<T>> stored = store.query().orderBy(Field.named("id").asc()).all().collectList();
    check.accept(
        all ->
            stored.flatMap(
                old ->
                    store.updateAllIfUnchanged(Flux.fromIterable(old).zipWith(all, Change::new))));
    check.accept(
        all ->
            stored.flatMapMany(
                old ->
                    Flux.fromIterable(old)
                        .zipWith(all)
                        .concatMap(both -> store.updateIfUnchanged(both.getT1(), both.getT2()))));
  }

  private static List<String> cells(List<?> records) {
    return records.stream()
        .flatMap(
            record ->
                Stream.of(record.getClass().getRecordComponents())
                    .map(part -> part.getName() + "=" + comparable(component(record, part))))
        .toList();
  }

  /** Arrays by content, decimals by value, and offset times by their instant. */
  private static Object comparable(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(TypeTests::comparable).toList();
    } else if (value != null && value.getClass().isArray()) {
      return IntStream.range(0, java.lang.reflect.Array.getLength(value))
          .mapToObj(i -> comparable(java.lang.reflect.Array.get(value, i)))
          .toList();
    } else if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros();
    }
    return value instanceof OffsetDateTime time
        ? time.toInstant()
        : value instanceof String text ? "'" + text + "'" : value;
  }

  private static Object component(Object record, RecordComponent part) {
    try {
      return part.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot read " + part, e);
    }
  }
}
