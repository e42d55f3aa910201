package dev.sluice.conformance;

import static dev.sluice.query.Condition.everyRow;
import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.Transient;
import dev.sluice.mapping.Unique;
import dev.sluice.read.Query;
import dev.sluice.write.LoadOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes of many rows that give those rows back, and what a broken constraint tells. */
@NullUnmarked
abstract class ReturningTests extends Blog {
  record Job(Long id, String state, String worker) {}

  record Word(Long id, @Unique String text, int uses, @Transient int place) {}

  record Place(String city, String street) {}

  @Index(
      value = {"home.city", "houseNumber"},
      unique = true)
  record House(
      Long id,
      @Embedded Place home,
      @Column("Nr") int houseNumber,
      @Column(required = true) String colour) {}

  record Odd(Long id, @Column("Größe") String size, @Column("E Mail, (\"x\")") String email) {}

  record Shelf(Long id, String name) {}

  record Tin(Long id, long shelfId, @BelongsTo Shelf shelf) {}

  record Fussy(Long id, int size) {
    Fussy {
      if (size > 9) {
        throw new IllegalArgumentException();
      }
    }
  }

  ReturningTests(Backend backend) {
    super(backend);
  }

  @Test
  void workersEachClaimJobsOfTheirOwn() {
    Store<Job, Long> jobs = create(Job.class, Long.class);
    await(jobs.insertAll(Flux.range(0, 90).map(n -> new Job(null, "new", null))));
    Query<Job, Long> next =
        jobs.where(field(Job::state).eq("new"))
            .orderBy(field(Job::id).asc())
            .limit(4)
            .forUpdateSkipLocked();

    List<Job> claimed =
        await(
            Flux.range(0, 4)
                .flatMap(
                    worker ->
                        next.updateReturning(
                                List.of(
                                    field(Job::state).set("run"),
                                    field(Job::worker).set("w" + worker)))
                            .collectList()
                            .repeat()
                            .takeWhile(some -> !some.isEmpty())
                            .doOnNext(some -> assertThat(some).hasSizeLessThan(5)))
                .flatMapIterable(some -> some));

    assertThat(claimed).hasSize(90).containsExactlyInAnyOrderElementsOf(await(jobs.query().all()));
  }

  @Test
  void theRowsAreCommittedBeforeTheFirstIsEmitted() {
    assertThat(
            await(
                    remarks
                        .where(field(Remark::postId).eq(1L))
                        .orderBy(field(Remark::stars).asc())
                        .limit(2)
                        .deleteReturning()
                        .next())
                .stars())
        .isLessThan(5);

    assertThat(await(remarks.query().keys())).containsExactlyInAnyOrder(2L, 4L);
    assertThat(
            await(
                    posts
                        .where(field(Post::id).eq(1L))
                        .with(Post::remarks)
                        .updateReturning(field(Post::views).add(1))
                        .single())
                .remarks())
        .hasSize(1);
    failure(
        InvalidInputException.class, posts.where(everyRow()).with(Post::remarks).deleteReturning());
  }

  @Test
  void aRowThatCannotBeReadOrStoredUndoesTheWrite() {
    Store<Fussy, Long> fussy = create(Fussy.class, Long.class);
    await(fussy.insertAll(Flux.just(new Fussy(1L, 1), new Fussy(2L, 9))));

    failure(
        MappingException.class, fussy.where(everyRow()).updateReturning(field(Fussy::size).add(1)));
    failure(
        ConstraintException.class,
        posts.where(everyRow()).updateReturning(field(Post::writerId).add(1)));

    assertThat(await(fussy.query().sum(field(Fussy::size)))).isEqualByComparingTo("10");
    assertThat(await(posts.query().sum(field(Post::writerId)))).isEqualByComparingTo("3");
  }

  @Test
  void upsertedRowsComeBackInInputOrder() {
    create(Word.class, Long.class);
    Store<Word, Long> words = builder().chunkRows(250).of(pool(2)).store(Word.class, Long.class);
    Random random = new Random(1);
    Map<String, Long> ids = new HashMap<>();
    for (int size : List.of(1, 2, 30, 700)) {
      List<Word> given =
          IntStream.range(0, size)
              .mapToObj(
                  i -> new Word(null, "w" + random.nextInt(size * size), random.nextInt(99), i))
              .toList();

      List<Word> stored =
          await(words.by(field(Word::text)).upsertAllReturning(Flux.fromIterable(given)));

      assertThat(stored)
          .isEqualTo(
              IntStream.range(0, size)
                  .mapToObj(
                      i ->
                          new Word(
                              ids.computeIfAbsent(given.get(i).text, text -> stored.get(i).id),
                              given.get(i).text,
                              given.get(i).uses,
                              i))
                  .toList());
    }
    List<Word> mixed = new ArrayList<>(List.of(new Word(null, "fresh", 1, 0)));
    ids.forEach((text, id) -> mixed.add(new Word(id, text + "!", 0, mixed.size())));
    assertThat(await(words.upsertAllReturning(Flux.fromIterable(mixed))))
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("id")
        .isEqualTo(mixed);
    assertThat(await(words.query().count())).isEqualTo(mixed.size());
  }

  @Test
  void aBrokenConstraintNamesItsPropertiesOnEveryPath() {
    Writer twin = new Writer(7L, "ada@x", "a)=(b", null, null, null);
    Writer other = new Writer(8L, "cy@x", "Cy", null, null, null);
    UnitOfWork unit = db.unitOfWork();
    unit.add(twin);
    for (Publisher<?> write :
        List.of(
            writers.insert(twin),
            writers.upsert(twin),
            writers.insertAll(Flux.just(other, twin)),
            writers.upsertAllReturning(Flux.just(other, twin)),
            writers.insertTree(twin),
            unit.saveAll(),
            writers.update(new Writer(2L, "ada@x", "Bo", null, null, null)),
            writers.where(everyRow()).update(field(Writer::email).set("same")),
            writers
                .load(Flux.just(twin), LoadOptions.<Writer>insert())
                .onErrorMap(Throwable::getCause))) {
      assertThat(blamed(write)).containsExactly("email");
    }
    assertThat(blamed(db.sql("update writer set email = 'same'").execute())).isEmpty();
  }

  @Test
  void eachKindOfConstraintNamesItsProperties() {
    Store<House, Long> houses = create(House.class, Long.class);
    Place tricky = new Place("x) VALUES (colour", "s");
    await(houses.insert(new House(1L, tricky, 4, "red")));

    assertThat(blamed(houses.insert(new House(2L, tricky, 4, "red"))))
        .containsExactly("home.city", "houseNumber");
    assertThat(blamed(houses.insert(new House(1L, tricky, 5, "red")))).containsExactly("id");
    assertThat(blamed(houses.insert(new House(2L, tricky, 5, null)))).containsExactly("colour");
    assertThat(blamed(remarks.insert(new Remark(9L, 99L, "", 0)))).containsExactly("postId");
    assertThat(blamed(writers.deleteByKey(1L))).containsExactly("id");
  }

  @Test
  void awkwardNamesDoNotHideAProperty() {
    execute(
        "create table odd(id bigint primary key, \"Größe\" varchar(9) unique, \"E Mail, (\"\"x\"\")\" varchar(50) constraint \"My \"\"Uq ON a.b(c)\" unique)");
    Store<Odd, Long> odd = db.store(Odd.class, Long.class);
    await(odd.insert(new Odd(1L, "s", "e")));

    assertThat(blamed(odd.insert(new Odd(2L, "s", "f")))).containsExactly("size");
    assertThat(blamed(odd.insert(new Odd(2L, "t", "e")))).containsExactly("email");
  }

  @Test
  void aMessageFitsItsCase() {
    assertThat(failure(ConstraintException.class, writers.deleteByKey(2L)))
        .contains("other rows still refer");
    assertThat(failure(ConstraintException.class, remarks.insert(new Remark(9L, 99L, "", 0))))
        .contains("would refer to no row");
    assertThat(failure(SluiceException.class, db.sql("select titel from post").asMaps().all()))
        .containsIgnoringCase("titel")
        .doesNotContain("@Transient");
    await(db.schema().create(Shelf.class, Tin.class));
    assertThat(
            failure(
                InvalidInputException.class,
                db.store(Tin.class, Long.class).insertTree(new Tin(1L, 0, new Shelf(1L, "top")))))
        .endsWith("Make them agree, or set Tin.shelf to null.");
  }

  private static List<String> blamed(Publisher<?> write) {
    return await(
        Flux.from(write)
            .then(Mono.<List<String>>empty())
            .onErrorResume(ConstraintException.class, broken -> Mono.just(broken.properties())));
  }
}
