package dev.sluice.postgresql;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import dev.sluice.error.ConflictException;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.Unique;
import dev.sluice.write.EntityWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What only PostgreSQL's tables can have. */
class ExistingSchemaTest extends Fixture {
  ExistingSchemaTest() {
    super(new PostgresBackend(""));
  }

  record Login(Long id, @Unique String mail, String name) {}

  @Test
  void anUpsertGoesByAPartialUniqueIndexWhichAMigrationLeavesAsItIs() {
    execute(
        "create table login (id bigserial primary key, mail text, name text, gone boolean default false)",
        "create unique index on login (mail) where not gone",
        "insert into login (mail, name, gone) values ('a', 'former', true), ('a', 'old', false)");
    EntityWriter<Login, Long> byMail = db.store(Login.class, Long.class).by(field(Login::mail));
    await(db.schema().validate(Login.class));

    assertThat(await(byMail.upsert(new Login(null, "a", "new"))).id).isEqualTo(2);
    assertThat(
            await(
                byMail.upsertAll(
                    Flux.just(new Login(null, "a", "newer"), new Login(null, "b", "other")))))
        .isEqualTo(2);
    assertThat(await(byMail.insertIfAbsent(new Login(null, "a", "late")))).isNull();

    assertThat(await(db.sql("select name from login order by id").as(String.class).all()))
        .containsExactly("former", "newer", "other");
    assertThat(await(db.schema().plan(Login.class)).steps()).isEmpty();
  }

  record Ticket(Long id) {}

  @Test
  void theSequenceOfASerialKeyIsWidenedWithIt() {
    execute("create table ticket (id serial primary key)");

    await(db.schema().migrate(Ticket.class));

    execute("select setval('ticket_id_seq', 2147483647)");
    assertThat(await(db.store(Ticket.class).insert(new Ticket(null))).id).isEqualTo(1L << 31);
  }

  @Test
  void anIntegerThatAViewUsesIsNotWidened() {
    execute(
        "create table ticket (id serial primary key)",
        "create view numbers as select id from ticket");

    assertThat(await(db.schema().migrate(Ticket.class)).leftAlone())
        .containsExactly("the type integer of column ticket.id");
  }

  record Event(@Id Long number, @Id LocalDate day) {}

  @Table("event_early")
  record EarlyEvent(@Id Long number, @Id LocalDate day) {}

  @Test
  void aPartitionedTableGeneratesItsKeyPartAndAPartitionCanBeMapped() {
    execute(
        "create table event (number bigserial, day date, primary key (number, day)) partition by range (day)",
        "create table event_early partition of event for values from (minvalue) to ('2000-01-01')");

    await(db.schema().validate(Event.class, EarlyEvent.class));

    assertThat(await(db.store(Event.class).insert(new Event(null, LocalDate.EPOCH))).number)
        .isOne();
    assertThat(await(db.schema().migrate(Event.class, EarlyEvent.class)).steps()).isEmpty();
    assertThat(await(db.schema().inspect()).table("event_early")).isEmpty();
  }

  @Test
  void aCopyOfATableThatSluiceMadeIsNotItsOwn() {
    create(Login.class, Long.class);
    execute("create table ticket (like login including all)");

    assertThat(await(db.schema().plan(Ticket.class)).steps()).isEmpty();
  }

  record Sighting(Long id, Instant at) {}

  @Test
  void aBatchThroughTheDriverNeverConvertsInstantsByAStaleType() {
    execute("create table sighting (id bigint primary key, at timestamp)");
    try (Database zoned =
        Database.connect(url + "&maxSize=1&directLink=false&timeZone=America/New_York")) {
      Mono<Long> write =
          zoned
              .store(Sighting.class)
              .upsertAll(
                  Flux.just(new Sighting(1L, Instant.EPOCH), new Sighting(2L, Instant.EPOCH)));
      await(write);
      execute("do 'begin execute ''alt'' || ''er table sighting alter at type timestamptz''; end'");

      await(write.onErrorResume(ConflictException.class, stale -> write));

      assertThat(await(db.store(Sighting.class).query().all()))
          .map(Sighting::at)
          .containsOnly(Instant.EPOCH);
    }
  }

  @Table("ticket")
  record Coded(Long id, @Column(length = 40) String code) {}

  @Test
  void aResizedColumnKeepsItsStorageAndAChildItsDefault() {
    execute(
        "create domain short as varchar(10) default 'a'",
        "create table ticket (id bigint primary key, code short)",
        "alter table ticket alter code set storage external",
        "create table heir () inherits (ticket)");
    assertThat(await(db.schema().plan(Coded.class)).obstacles())
        .singleElement()
        .asString()
        .contains("tables beneath it");
    execute("drop table heir");

    await(db.schema().migrate(Coded.class));

    assertThat(
            await(
                db.sql(
                        "select attstorage from pg_attribute where attrelid = 'ticket'::regclass and attname = 'code'")
                    .as(String.class)
                    .one()))
        .isEqualTo("e");
  }

  record Fee(Long id, BigDecimal amount) {}

  @Test
  void moneyIsComparedAndAddedAsADecimal() {
    execute(
        "create table fee (id bigint primary key, amount money)",
        "insert into fee values (1, 1234.5), (2, -2)");
    Store<Fee, Long> fees = db.store(Fee.class, Long.class);

    assertThat(await(fees.where(field(Fee::amount).gt(BigDecimal.ONE)).one()).amount)
        .isEqualTo(new BigDecimal("1234.50"));
    assertThat(await(fees.query().sum(field(Fee::amount)))).isEqualByComparingTo("1232.5");
    assertThat(
            await(
                    fees.query()
                        .orderBy(field(Fee::amount).asc())
                        .page(1)
                        .flatMap(
                            first ->
                                fees.query()
                                    .orderBy(field(Fee::amount).asc())
                                    .page(1, first.next().orElseThrow())))
                .items())
        .map(Fee::id)
        .containsExactly(1L);
  }
}
