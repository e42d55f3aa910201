package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.error.ConstraintException;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Computed;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.HasOne;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.mapping.Table;
import dev.sluice.schema.Migration;
import dev.sluice.write.LoadOptions;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Tables that someone else made, and migrations that must leave their rules standing. */
abstract class ExistingTableTests extends Fixture {
  ExistingTableTests(Backend backend) {
    super(backend);
  }

  record Shelf(Long id, String name, Instant changed) {}

  @Test
  void whatTheMappingLeavesUnsaidStaysAndIsListedUntilTheTableIsAdopted() {
    execute(
        "create table shelf (id bigint primary key, name varchar(20) not null, changed timestamp with time zone default current_timestamp not null, note int)");

    Migration plan = await(db.schema().migrate(Shelf.class));

    assertThat(plan.steps()).isEmpty();
    assertThat(plan.leftAlone())
        .hasSize(5)
        .contains(
            "the unmapped column shelf.note",
            "the NOT NULL of column shelf.name",
            "the default of column shelf.changed");
    // snippet: schema-adopt
    Mono<Void> adopted = db.schema().adopt(Shelf.class);
    // end snippet
    await(adopted.repeat(1));
    assertThat(await(db.schema().migrateAllowingLoss(Shelf.class)).steps()).hasSize(5);
    assertThat(await(db.schema().plan(Shelf.class))).isEqualTo(new Migration(List.of(), List.of()));
  }

  record Rack(Long id, @HasMany List<Tray> trays) {}

  record Tray(Long id, Long rackId) {}

  @Test
  void aForeignKeyThatIsAddedDoesNotCascade() {
    execute(
        "create table rack (id bigint primary key)",
        "create table tray (id bigint primary key, rack_id bigint)",
        "insert into rack values (1)",
        "insert into tray values (1, 1)");

    assertThat(await(db.schema().migrate(Rack.class, Tray.class)).leftAlone())
        .singleElement()
        .asString()
        .contains("do not cascade");

    failure(ConstraintException.class, db.sql("delete from rack").execute());
    assertThat(await(db.schema().plan(Rack.class, Tray.class)).steps()).isEmpty();
    assertThat(await(db.store(Rack.class, Long.class).deleteTree(new Rack(1L, null)))).isTrue();
  }

  @Table("rack")
  record SingleRack(Long id, @HasOne("rackId") Tray tray) {}

  @Test
  void aHasOneThatBecomesAHasManyTakesASecondChild() {
    await(db.schema().create(SingleRack.class, Tray.class));
    execute("insert into rack values (1)", "insert into tray values (1, 1)");
    assertThat(await(db.schema().plan(Tray.class)).steps()).isEmpty();

    await(db.schema().migrate(Rack.class, Tray.class));

    execute("insert into tray values (2, 1)", "delete from rack");
    assertThat(await(db.store(Tray.class).query().count())).isZero();
    assertThat(await(db.schema().plan(Rack.class, Tray.class)).steps()).isEmpty();
  }

  record Tune(Long id) {}

  record Mix(Long id, @ManyToMany List<Tune> tunes) {}

  @Table(formerly = "mix")
  record Workout(Long id, @ManyToMany List<Tune> tunes) {}

  @Test
  void theLinksOfARenamedTableGoWithItAndItStaysSluicesOwn() {
    await(db.schema().create(Mix.class, Tune.class));
    await(db.store(Mix.class, Long.class).insertTree(new Mix(1L, List.of(new Tune(null)))));

    await(db.schema().migrate(Workout.class, Tune.class));

    assertThat(await(db.store(Workout.class, Long.class).with(Workout::tunes).find(1L)).tunes)
        .hasSize(1);
    assertThat(await(db.schema().inspect()).table("mix_tune")).isEmpty();
    execute("alter table workout add column spare int");
    assertThat(await(db.schema().plan(Workout.class, Tune.class)).steps())
        .singleElement()
        .matches(Migration.Step::lossy);
  }

  @Table("tune")
  record Timed(
      Long id,
      @Computed("seconds * 2") @Column(comment = "Both ways") Integer twice,
      @Column(defaultValue = "4") int seconds) {}

  @Test
  void aComputedColumnComesAfterItsSourceAndGoesBeforeIt() {
    await(create(Tune.class, Long.class).insert(new Tune(1L)));

    await(db.schema().migrate(Timed.class));

    assertThat(await(db.store(Timed.class, Long.class).find(1L)).twice).isEqualTo(8);
    assertThat(await(db.schema().migrateAllowingLoss(Tune.class)).steps()).hasSize(2);
  }

  enum Before {
    LOW
  }

  enum After {
    LOW,
    HIGH
  }

  record Dial(Long id, @NativeEnum("level") Before level) {}

  record Gauge(Long id, @NativeEnum("level") After level) {}

  @Test
  void aNewTableAddsItsLabelsToAnEnumTypeThatExists() {
    create(Dial.class, Long.class);

    assertThat(await(create(Gauge.class, Long.class).insert(new Gauge(1L, After.HIGH))).level)
        .isEqualTo(After.HIGH);
  }

  @Test
  void aKeyThatIsWidenedCountsOnPastItsOldLimit() {
    execute("create table tune (id int generated by default as identity primary key)");
    await(db.schema().migrate(Tune.class));
    Store<Tune, Long> tunes = db.store(Tune.class, Long.class);
    await(tunes.insert(new Tune(1L << 40)));

    // snippet: schema-sequences
    Mono<Void> moved = db.schema().advanceSequences(Tune.class);
    // end snippet
    await(moved);

    assertThat(await(tunes.insert(new Tune(null))).id).isEqualTo((1L << 40) + 1);
  }

  @Test
  void aSequenceInADefaultMovesPastTheKeysAndNeverBack() {
    execute(
        "create sequence numbers",
        "create table tune (id bigint default nextval('numbers') primary key)");
    Store<Tune, Long> tunes = db.store(Tune.class, Long.class);
    await(db.schema().advanceSequences(Tune.class));
    assertThat(await(tunes.insert(new Tune(null))).id).isOne();

    await(tunes.insert(new Tune(50L)).then(db.schema().advanceSequences(Tune.class)));
    execute("delete from tune where id = 50");
    await(db.schema().advanceSequences(Tune.class));

    assertThat(await(tunes.insert(new Tune(null))).id).isEqualTo(51);
  }

  // snippet: generated-key-part
  record Reading(
      @Id Long id,
      @Id LocalDate taken,
      @Column(defaultWhenNull = true, required = true, defaultValue = "new") String state) {}

  // end snippet

  @Test
  void theDatabaseFillsAKeyPartAndADefaultOnEveryPathThatInserts() {
    await(db.schema().create(Reading.class));
    Store<Reading, Void> readings = db.store(Reading.class);
    Reading blank = new Reading(null, LocalDate.EPOCH, null);
    Flux<Reading> mixed = Flux.just(blank, new Reading(null, LocalDate.EPOCH, "old"), blank);

    assertThat(await(readings.insert(blank))).isEqualTo(new Reading(1L, LocalDate.EPOCH, "new"));
    assertThat(await(readings.insertAllReturning(mixed)))
        .map(Reading::state)
        .containsExactly("new", "old", "new");
    await(
        Flux.concat(
            readings.insertAll(mixed),
            readings.upsertAll(mixed),
            readings.insertAllIfAbsent(mixed),
            readings.insertTrees(mixed),
            readings.load(mixed, LoadOptions.insert())));

    assertThat(await(readings.query().all()))
        .hasSize(19)
        .filteredOn(row -> row.state.equals("old"))
        .hasSize(6);
  }

  @Test
  void anyPartOfACompositeKeyTakesItsDefault() {
    execute(
        "create table reading (id bigint, taken date default date '1970-01-01', state varchar default 'new', primary key (id, taken))");

    assertThat(await(db.store(Reading.class).insert(new Reading(1L, null, null))).taken)
        .isEqualTo(LocalDate.EPOCH);
  }

  @Test
  void aNullThatStandsForTheDefaultLeavesAStoredValueAlone() {
    await(db.schema().create(Reading.class));
    Store<Reading, Void> readings = db.store(Reading.class);
    Reading stored = await(readings.insert(new Reading(7L, LocalDate.EPOCH, "old")));
    Reading blank = new Reading(7L, LocalDate.EPOCH, null);

    assertThat(
            await(
                Flux.concat(
                    readings.update(blank),
                    readings.upsert(blank),
                    readings.updateTree(blank),
                    readings.updateIfUnchanged(stored, blank))))
        .hasSize(4)
        .containsOnly(stored);
  }

  @Test
  void anUpsertTakesARowWhoseIdentityIsAlwaysGenerated() {
    execute(
        "create table tray (id bigint generated always as identity primary key, rack_id bigint)");
    Store<Tray, Long> trays = db.store(Tray.class, Long.class);
    await(trays.insertAll(Flux.just(new Tray(null, 1L), new Tray(null, 1L))));

    await(
        trays
            .upsert(new Tray(1L, 2L))
            .then(trays.upsertAll(Flux.just(new Tray(2L, 2L), new Tray(9L, 2L)))));

    assertThat(await(trays.insertIfAbsent(new Tray(1L, 3L)))).isNull();
    assertThat(await(trays.query().all()))
        .containsExactlyInAnyOrder(new Tray(1L, 2L), new Tray(2L, 2L), new Tray(9L, 2L));
  }
}
