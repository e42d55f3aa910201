package dev.sluice.documents.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.catalog.IndexInfo;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;

@NullUnmarked
class TableCopyTest {
  private static final String[] RING = {
    "create table team (id int generated always as identity primary key, captain int)",
    "create table player (id int primary key, team int not null references team, coach int references player)",
    "alter table team add foreign key (captain) references player",
    "create table goal (scorer int references player)"
  };
  private static final String[] RING_ROWS = {
    "insert into team (captain) values (null), (null)",
    "insert into player values (3, 1, null), (2, 2, 3), (1, 1, 2)",
    "update team set captain = 3",
    "insert into goal values (1), (1)"
  };

  @ParameterizedTest
  @CsvSource({
    "h2,postgresql,true",
    "h2,postgresql,false",
    "postgresql,h2,true",
    "postgresql,h2,false"
  })
  void ringsAndSelfReferencesArriveWithTheirKeysAndSequences(
      String from, String to, boolean there) {
    try (Scratch original = new Scratch(from);
        Scratch twin = new Scratch(to)) {
      original.run(RING);
      original.run(RING_ROWS);
      if (there) {
        twin.run(RING);
      }
      Database source = original.db;
      Database target = twin.db;
      // snippet: tables-copy
      Flux<CopiedTable> copied = TableCopy.between(source, target).run();
      // end snippet
      assertThat(copied.collectList().block())
          .extracting(table -> table.name().name() + table.rows() + table.created())
          .containsExactlyInAnyOrder("team2" + !there, "player3" + !there, "goal2" + !there);
      for (String table : List.of("team", "player", "goal")) {
        assertThat(twin.csv(table)).isEqualTo(original.csv(table));
        assertThat(twin.info(table).foreignKeys())
            .hasSameSizeAs(original.info(table).foreignKeys());
      }
      twin.run("insert into team (captain) values (1)");
      assertThat(twin.number("select max(id) from team")).isEqualTo(3);
      assertThatThrownBy(copied::blockLast).hasMessageContaining("already has rows");
    }
  }

  @ParameterizedTest
  @CsvSource({"h2,postgresql", "postgresql,h2"})
  @Tag("long")
  void generatedTablesGoThereAndBackEqual(String from, String via) {
    try (Scratch original = new Scratch(from);
        Scratch between = new Scratch(via);
        Scratch twin = new Scratch(from)) {
      RandomTables random = new RandomTables(2, original.postgres);
      random.ownTypes().forEach(original::run);
      random.ownTypes().forEach(twin::run);
      List<String> intervals = new ArrayList<>();
      int count = 0;
      while (random.hasUnusedTypes()) {
        RandomTables.Table table = random.next(true);
        String name = "t" + count++;
        original.run(
            "create table %s (%s)".formatted(name, table.definition()),
            "insert into %s (%s) values %s"
                .formatted(
                    name, String.join(", ", table.columns()), String.join(", ", table.rows())));
        twin.run("create table %s (%s)".formatted(name, table.definition()));
        original.info(name).columns().stream()
            .filter(column -> column.typeName().matches("interval|json"))
            .forEach(column -> intervals.add(column.name()));
      }
      TableCopy.between(original.db, between.db).asText(intervals).run().blockLast();
      TableCopy.between(between.db, twin.db).run().blockLast();
      for (int i = 0; i < count; i++) {
        assertThat(twin.csv("t" + i)).isEqualTo(original.csv("t" + i));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"h2", "postgresql"})
  void aTypeThatComparesOrStoresOtherwiseIsNoted(String to) {
    try (Scratch source = new Scratch("postgresql");
        Scratch target = new Scratch(to)) {
      source.run(
          "create table site (code char(3), doc json, straße varchar(9))",
          "insert into site values ('a', '{}', 'Ring')");

      assertThat(TableCopy.between(source.db, target.db).run().single().block().notes())
          .containsExactly(
              "The column code is varchar, not char, so its padding counts in comparisons.",
              "The column doc may not keep the spacing, order and repeated keys of its JSON.");
      assertThat(target.number("select count(*) from site where straße = 'Ring'")).isOne();
    }
  }

  @Test
  void aParentTableIsCopiedWithTheRowsThatItShowsOfItsHeirs() {
    try (Scratch source = new Scratch("postgresql");
        Scratch target = new Scratch("h2")) {
      source.run(
          "create table base (id int primary key)",
          "create table heir () inherits (base)",
          "insert into base values (1)",
          "insert into heir values (2)");

      assertThat(TableCopy.between(source.db, target.db).run().collectList().block())
          .extracting(table -> table.name().name() + table.rows())
          .containsExactlyInAnyOrder("base2", "heir1");
    }
  }

  @Test
  void aTableThatIsMadeKeepsWhatBothDatabasesSpellAlike() {
    try (Scratch source = new Scratch("postgresql");
        Scratch target = new Scratch("h2")) {
      source.run(
          "create schema sales",
          "create table owner (id int primary key)",
          """
          create table sales.host (
            id serial primary key, name varchar(9) not null default 'it''s' unique, seen timestamptz default now(),
            address inet, luck float8 default random(), twice int generated always as (id * 2) stored,
            owner int references owner)
          """,
          "comment on table sales.host is 'Machines'",
          "create index host_seen on sales.host (seen)");
      CopiedTable copied =
          TableCopy.between(source.db, target.db)
              .only(List.of("sales.host"))
              .run()
              .single()
              .block();
      assertThat(copied.notes())
          .containsExactly(
              "The column address is text, not inet.",
              "The default of luck is left out.",
              "The computed column twice is a plain one, with its values.",
              "The foreign key to public.owner is left out.");
      target.run("insert into sales.host default values");
      assertThat(
              target.number("select id from sales.host where name = 'it''s' and seen is not null"))
          .isOne();
      assertThat(target.info("sales.host").comment()).isEqualTo("Machines");
      assertThat(target.info("sales.host").indexes())
          .extracting(IndexInfo::name)
          .containsExactlyInAnyOrder("host_name_key", "host_seen");
    }
  }

  @Test
  void aStoppedCopyGoesOnAndStillAddsItsForeignKeys() {
    try (Scratch source = new Scratch("postgresql");
        Scratch target = new Scratch("h2")) {
      source.run(
          "create table a (n int)",
          "insert into a values (1), (1)",
          "create table b (id int primary key, next int not null references b, amount numeric)",
          "insert into b select n, 21000, case n when 20999 then 'NaN'::numeric end from generate_series(1, 21000) n");
      Flux<CopiedTable> copy = TableCopy.between(source.db, target.db).run();
      assertThatThrownBy(copy::blockLast)
          .hasMessageContainingAll("public.b stopped after", "asText");
      assertThat(target.number("select count(*) from b")).isBetween(1L, 20_998L);
      source.run("update b set amount = 1 where id = 20999");
      assertThat(copy.map(CopiedTable::rows).collectList().block()).containsExactly(2L, 21_000L);
      assertThat(target.info("b").foreignKeys()).hasSize(1);
      assertThat(target.number("select count(*) from sluice_checkpoint")).isZero();
    }
  }

  @Test
  void anIntervalGoesToH2AndBackUnlessItHasMonths() {
    try (Scratch source = new Scratch("postgresql");
        Scratch h2 = new Scratch("h2");
        Scratch back = new Scratch("postgresql")) {
      source.run("create table a (span interval)", "insert into a values ('1 mon')");
      Flux<CopiedTable> copy = TableCopy.between(source.db, h2.db).run();
      assertThatThrownBy(copy::blockLast).hasMessageContainingAll("months", "asText");
      source.run("update a set span = '-01:30:00.5'");
      copy.thenMany(TableCopy.between(h2.db, back.db).run()).blockLast();
      assertThat(back.number("select count(*) from a where span = interval '-01:30:00.5'")).isOne();
    }
  }

  @Test
  void lostRowsAreNoticed() {
    try (Scratch source = new Scratch("h2");
        Scratch target = new Scratch("postgresql")) {
      source.run("create table a (id int primary key)", "insert into a values (1), (2)");
      target.run(
          "create table a (id int primary key)",
          "create function lose() returns trigger language plpgsql as 'begin delete from a where id = 1; return null; end'",
          "create trigger lose after insert on a for each row execute function lose()");
      assertThatThrownBy(TableCopy.between(source.db, target.db).run()::blockLast)
          .hasMessageContaining("2 rows in the source, but 1 in the target");
    }
  }

  @Test
  void whatCannotWorkIsRefusedBeforeAnythingIsWritten() {
    try (Scratch source = new Scratch("h2");
        Scratch target = new Scratch("h2")) {
      for (Scratch each : List.of(source, target)) {
        each.run(
            "create table a (id int primary key, b int not null)",
            "create table b (id int primary key, a int not null references a)",
            "alter table a add foreign key (b) references b");
      }
      source.run("create table c (id int)");
      Flux<CopiedTable> copy = TableCopy.between(source.db, target.db).run();
      assertThatThrownBy(copy::blockLast).hasMessageContaining("in a ring");
      source.run("alter table a add column more int");
      assertThatThrownBy(copy::blockLast).hasMessageContaining("has no column more");
      assertThat(target.db.schema().inspect().block().tables()).hasSize(2);
    }
  }
}
