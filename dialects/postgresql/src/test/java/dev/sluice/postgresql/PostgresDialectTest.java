package dev.sluice.postgresql;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.catalog.Catalog;
import dev.sluice.conformance.Fixture;
import dev.sluice.conformance.LargeValue;
import dev.sluice.conformance.ManyTrees;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Mapping;
import io.netty.buffer.ByteBufAllocator;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The guards against what is peculiar to PostgreSQL and its driver. */
@NullUnmarked
class PostgresDialectTest extends Fixture {
  PostgresDialectTest() {
    super(new PostgresBackend("&timeZone=Asia/Kathmandu&fetchSize=3"));
  }

  record Person(String id, DayOfWeek day, String token, String settings, Instant seen) {}

  @Test
  void textAndInstantsSuitColumnsThatSomeoneElseDeclared() {
    execute(
        "create extension citext",
        "create type weekday as enum ('MONDAY', 'FRIDAY')",
        "create table person (id citext primary key, day weekday, token uuid, settings jsonb, seen timestamp)");
    Store<Person, String> people = db.store(Person.class, String.class);
    Function<String, Person> person =
        id -> new Person(id, DayOfWeek.FRIDAY, new UUID(1, 2).toString(), "[1]", Instant.EPOCH);
    await(
        people
            .insert(person.apply("Ann"))
            .then(people.insertAll(Flux.just("Bob", "Cy").map(person))));
    assertThat(
            await(
                people
                    .upsertAll(Flux.just("ANN", "ann", "BOB").map(person))
                    .then(people.updateAll(Flux.just("cy", "bob").map(person)))))
        .isEqualTo(2);

    assertThat(await(people.findByKeys(Flux.just("aNN", "CY"))))
        .containsExactly(person.apply("Ann"), person.apply("Cy"));
    assertThat(await(people.find("BOB"))).isEqualTo(person.apply("Bob"));
    assertThat(
            await(
                people
                    .where(
                        field(Person::day)
                            .in(List.of(DayOfWeek.FRIDAY))
                            .and(field(Person::seen).eq(Instant.EPOCH)))
                    .count()))
        .isEqualTo(3);
    assertThat(
            await(
                db.sql("select seen::text from person where id = :id and day = :day")
                    .bind("id", "ANN")
                    .bind("day", DayOfWeek.FRIDAY)
                    .as(String.class)
                    .one()))
        .isEqualTo("1970-01-01 00:00:00");
  }

  @Test
  void longChunksSuitSuchColumnsTooEvenAfterTheirTypesChange() {
    execute(
        "create extension if not exists citext",
        "create type weekday as enum ('MONDAY', 'FRIDAY')",
        "create domain document as jsonb check (value <> '0')",
        "create table person (id citext primary key, day weekday, token uuid, settings document, seen timestamp)");
    Store<Person, String> people = builder().of(pool(1)).store(Person.class, String.class);
    Function<String, Flux<Person>> named =
        prefix ->
            Flux.range(0, 300)
                .map(
                    i ->
                        new Person(
                            prefix + i,
                            DayOfWeek.MONDAY,
                            new UUID(i, 2).toString(),
                            "[" + i + "]",
                            Instant.ofEpochSecond(i)));
    for (String change :
        List.of("alter id type citext", "alter seen type timestamptz, alter day type varchar(9)")) {
      execute("truncate person", "alter table person " + change);
      assertThat(await(people.upsertAll(named.apply("p")).then(people.updateAll(named.apply("P")))))
          .isEqualTo(300);
      assertThat(await(people.query().orderBy(field(Person::seen).asc()).all()))
          .isEqualTo(await(named.apply("p")));
      assertThat(await(people.deleteByKeys(named.apply("P").map(Person::id)))).isEqualTo(300);
    }
  }

  @Test
  void domainsAndPartitionedTablesAreInspectedAsWhatTheyAre() {
    execute(
        "create domain code as varchar(4) not null",
        "create domain short_code as code",
        "create table part (id int primary key, code short_code, codes code[]) partition by hash (id)",
        "create table part_0 partition of part for values with (modulus 1, remainder 0)",
        "create table user_of (part_id int references part)");
    Catalog catalog = await(db.schema().inspect());
    assertThat(catalog.tables())
        .map(table -> table.name().name() + table.primaryKey() + table.foreignKeys().size())
        .containsExactly("part[id]0", "user_of[]1");
    assertThat(catalog.table("part").orElseThrow().columns().subList(1, 3))
        .map(column -> column.typeName() + " " + column.type().length() + " " + column.required())
        .containsExactly("short_code 4 true", "code[] 4 false");
  }

  record Visit(Long id, Instant seen) {}

  @Test
  void migratingAPlainTimestampColumnKeepsItsInstants() {
    execute("create table visit (id bigint primary key, seen timestamp)");
    Store<Visit, Long> visits = db.store(Visit.class, Long.class);
    assertThat(
            await(
                    visits
                        .insert(new Visit(1L, Instant.EPOCH))
                        .then(db.schema().migrateAllowingLoss(Visit.class))
                        .then(visits.find(1L)))
                .seen())
        .isEqualTo(Instant.EPOCH);
  }

  record Trip(Long id, List<Instant> stops) {}

  @Test
  void listsOfInstantsAreUtcInAConnectionOfAnotherZone() {
    execute("create table trip (id bigint primary key, stops timestamp[])");
    Store<Trip, Long> trips = db.store(Trip.class, Long.class);
    // Kathmandu's clocks skipped the first of these.
    List<Instant> stops =
        Arrays.asList(
            Instant.parse("1986-01-01T00:05:00Z"),
            null,
            Instant.MAX,
            Instant.MIN,
            Instant.parse("-4000-07-01T12:00:00.000001Z"),
            Instant.parse("+294000-07-01T12:00:00.999999Z"));
    List<Trip> all = List.of(new Trip(1L, stops), new Trip(2L, List.of()), new Trip(3L, null));
    Flux<Trip> rows = Flux.fromIterable(all);
    for (String type : List.of("timestamptz[]", "timestamp[]")) {
      execute("alter table trip alter stops type " + type);
      Store<Trip, Long> fresh = Database.of(pool(1)).store(Trip.class, Long.class);
      for (Publisher<?> write :
          List.of(
              rows.concatMap(fresh::upsert),
              fresh.insertAll(rows),
              fresh.insertAllReturning(rows),
              fresh.upsertAll(rows).then(fresh.updateAll(rows)))) {
        execute("delete from trip");
        await(Flux.from(write));
        assertThat(await(fresh.query().all())).containsExactlyInAnyOrderElementsOf(all);
      }
      assertThat(await(fresh.where(field(Trip::stops).eq(stops)).count())).isOne();
    }
    await(db.schema().migrateAllowingLoss(Trip.class));
    assertThat(await(trips.query().all())).containsExactlyInAnyOrderElementsOf(all);
  }

  @Test
  void aBoundValueThatNamesNothingIsNotQuoted() {
    assertThat(
            failure(
                SluiceException.class,
                db.sql("select nextval(:name)").bind("name", "secret").execute()))
        .contains("a table is missing")
        .doesNotContain("secret");
  }

  record Child(Long id, Long parent) {}

  @Test
  void aWriteThatFailsOnlyAtItsCommitIsNotReportedAsStored() {
    execute(
        "create table child (id bigint primary key, parent bigint references child deferrable initially deferred)");
    Store<Child, Long> children = db.store(Child.class, Long.class);
    failure(ConstraintException.class, children.insert(new Child(1L, 9L)));
    failure(ConstraintException.class, children.insertAll(Flux.just(new Child(1L, 9L))));
    failure(
        ConstraintException.class,
        db.sql("insert into child values (1, 9) returning id").as(Long.class).first());
    assertThat(await(db.isInTransaction().repeat(7))).containsOnly(false);
  }

  @Test
  void takingOneRowOfAMillionDoesNotMakeTheServerProduceTheRest() {
    Database one = builder().of(pool(1));
    Mono<Long> first =
        one.sql(
                "select nextval('made'), repeat('x', 50) r from (select generate_series(1, 1000000)) g")
            .asMaps()
            .all()
            .take(1)
            .count();
    for (Mono<Long> taking : List.of(first, one.inTransaction(first))) {
      execute("drop sequence if exists made", "create sequence made");
      assertThat(await(taking.then(one.sql("select last_value from made").as(Long.class).one())))
          .isLessThan(250_000);
    }
  }

  @Test
  void streamsInTransactionsDoNotFillTheServerWithPreparedStatements() {
    Database one = builder().of(pool(1));
    Mono<Long> prepared =
        one.sql("select count(*) from pg_prepared_statements").as(Long.class).one();
    long before = await(prepared);
    await(
        Flux.range(1, 40)
            .concatMap(
                n ->
                    one.inTransaction(
                        one.sql("select generate_series(1, :n)")
                            .bind("n", n * 50)
                            .as(Long.class)
                            .all()
                            .then())));
    assertThat(await(prepared)).isEqualTo(before + 1);
  }

  @Test
  void anEscapeStringAndATaggedDollarQuoteAreNotScanned() {
    assertThat(
            await(
                db.sql(
                        "select E'\\':a' || $x$ $$ :b $x$ || ((array[:c, :c])[n:n])[1] from (select 1 n) one")
                    .bind("c", "!")
                    .as(String.class)
                    .one()))
        .isEqualTo("':a $$ :b !");
  }

  record Dated(Long id, LocalDate day) {}

  @Test
  void aValueOrNamePastTheServersLimitsIsRefusedByName() {
    assertThat(
            failure(
                InvalidInputException.class,
                create(Dated.class, Long.class).insert(new Dated(1L, LocalDate.of(-5000, 1, 1)))))
        .contains("Dated.day", "range");
    Database renamed = builder().mapping(Mapping.of(Dated.class).table("é".repeat(32))).of(pool(1));
    assertThatThrownBy(() -> renamed.store(Dated.class, Long.class))
        .isInstanceOf(MappingException.class)
        .hasMessageContaining("63 bytes");
  }

  record Film(Long id, Binary content) {}

  @Test
  void contentPastTheLimitIsRefusedBeforeAnyIsSent(@TempDir Path folder) throws IOException {
    Path sparse = folder.resolve("huge");
    try (FileChannel file =
        FileChannel.open(
            sparse,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      file.write(ByteBuffer.allocate(1), 1_000_000_000);
    }
    assertThat(
            failure(
                InvalidInputException.class,
                create(Film.class, Long.class).insert(new Film(1L, Binary.of(sparse)))))
        .contains("Film.content", "1000000000 bytes");
  }

  @Test
  @Tag("long")
  void anEndlessStreamIsRefusedAtTheLimit() {
    Binary endless = Binary.of(Mono.fromSupplier(() -> ByteBuffer.allocate(1 << 20)).repeat());
    Mono<Film> insert = create(Film.class, Long.class).insert(new Film(1L, endless));
    assertThatThrownBy(insert::block)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("1000000000 bytes");
  }

  @Test
  @Tag("long")
  void aLargeValuePassesThroughASmallJvm() throws IOException {
    LargeValue.assertPassesThroughASmallJvm(url);
  }

  @Test
  @Tag("long")
  void manyTreesPassThroughASmallJvm() throws IOException {
    ManyTrees.assertPassThroughASmallJvm(url);
  }

  @Test
  void aFailureToConnectSaysWhyAndShowsNoPassword() {
    try (Database wrong = Database.connect(url.replaceFirst("//[^@]*@", "//nobody:hunter2@"))) {
      Throwable error = catchThrowable(() -> await(wrong.sql("select 1").execute()));
      assertThat(error).hasMessageContainingAll("Cannot connect", "nobody");
      assertThat(Stream.iterate(error, Objects::nonNull, Throwable::getCause))
          .noneMatch(cause -> cause.toString().contains("hunter2"));
    }
  }

  @Test
  void theLeakCheckNoticesABufferThatIsNotReleased() {
    assertThat(ByteBufAllocator.DEFAULT.directBuffer(1).refCnt()).isOne();
    eventually("the leak is found", () -> !BufferLeaks.drain().isEmpty());
  }

  @Test
  void aMissingPartitionIsNamedAsSuchAndAPartitionsKeyByItsProperty() {
    record Reading(Long id, int size) {}
    execute(
        "create table reading(id bigint primary key, size int not null) partition by range (id)",
        "create table low partition of reading for values from (0) to (10)");
    Store<Reading, Long> readings = db.store(Reading.class, Long.class);

    assertThat(failure(ConstraintException.class, readings.insert(new Reading(10L, 0))))
        .contains("no partition")
        .doesNotContain("check");
    assertThatThrownBy(
            () -> await(readings.insertAll(Flux.just(new Reading(1L, 0), new Reading(1L, 0)))))
        .isInstanceOfSatisfying(
            DuplicateKeyException.class,
            taken -> assertThat(taken.properties()).containsExactly("id"));
  }

  @Test
  void anIndexOnAnExpressionNamesItsPropertyAndATriggersTableNamesNone() {
    record Member(Long id, String email) {}
    execute(
        "create table member(id bigint primary key, email varchar(50))",
        "create unique index on member(lower(email))",
        "create table seen(id bigint primary key)",
        "insert into seen values (3)",
        "create function see() returns trigger language plpgsql as 'begin insert into seen values (new.id); return new; end'",
        "create trigger see after insert on member for each row execute function see()");
    Store<Member, Long> members = db.store(Member.class, Long.class);
    await(members.insert(new Member(1L, "ada@x")));

    assertThatThrownBy(() -> await(members.insert(new Member(2L, "ADA@x"))))
        .isInstanceOfSatisfying(
            DuplicateKeyException.class,
            taken -> assertThat(taken.properties()).containsExactly("email"));
    assertThatThrownBy(() -> await(members.insert(new Member(3L, "bo@x"))))
        .isInstanceOfSatisfying(
            DuplicateKeyException.class, taken -> assertThat(taken.properties()).isEmpty());
  }
}
