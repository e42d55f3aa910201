package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import dev.sluice.connection.StatementListener;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Json;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.write.LoadOptions;
import io.r2dbc.spi.IsolationLevel;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** When a batch goes by COPY, and that the other way is taken wherever COPY would differ. */
@NullUnmarked
class CopyTest extends Fixture {
  record Note(Long id, String body) {}

  private static final Flux<Note> TWO = Flux.just(new Note(1L, "a"), new Note(2L, "b"));
  private static final String TABLE = "create table note (id bigint primary key, body text)";

  CopyTest() {
    super(new PostgresBackend(""));
  }

  @Test
  void anOrdinaryOrPartitionedTableIsFilledByCopy() {
    execute(TABLE);
    assertThat(insertTwo()).startsWith("COPY");
    execute(
        "drop table note",
        "create domain short as varchar(3)",
        "create table note (id bigint, body short) partition by hash (id)",
        "create table all_notes partition of note for values with (modulus 1, remainder 0)");
    assertThat(insertTwo()).startsWith("COPY");
    failure(
        InvalidInputException.class, notes().insertAll(TWO.map(note -> new Note(9L, "too long"))));
  }

  @Test
  void everyMappedTypeHasABinaryEncoder() {
    await(db.schema().create(Wide.class));
    statements.clear();
    await(
        db.store(Wide.class)
            .insertAll(
                Flux.just(
                    new Wide(
                        true, (short) 1, 1, 1, 1, 1, null, null, null, null, null, null, null, null,
                        null, null, null, null, null))));
    assertThat(statements.element().sql()).startsWith("COPY");
  }

  record Wide(
      boolean a,
      short b,
      int c,
      long d,
      float e,
      double f,
      BigDecimal g,
      String h,
      @Json String i,
      UUID j,
      Instant k,
      LocalDate l,
      LocalTime m,
      LocalDateTime n,
      Duration o,
      List<byte[]> p,
      Binary q,
      @NativeEnum DayOfWeek r,
      @NativeEnum List<DayOfWeek> s) {}

  @Test
  void aRuleIsApplied() {
    execute(
        TABLE,
        "create table audit (id bigint)",
        "create rule noted as on insert to note do also insert into audit values (new.id)");
    assertThat(insertTwo()).startsWith("INSERT");
    assertThat(await(db.sql("select count(*) from audit").as(Long.class).one())).isEqualTo(2);
  }

  @Test
  void rowsThatATriggerDropsAreNotCountedAsStored() {
    execute(
        TABLE,
        "create function no_row() returns trigger language plpgsql as 'begin return null; end'",
        "create trigger drops before insert on note for each row execute function no_row()");
    assertThat(failure(SluiceException.class, notes().insertAll(TWO))).contains("stored 0 of 2");
  }

  @Test
  void aViewIsWrittenThrough() {
    execute("create table base (id bigint, body text)", "create view note as select * from base");
    assertThat(insertTwo()).startsWith("INSERT");
  }

  @Test
  void rowSecurityIsEnforced() {
    execute(
        TABLE,
        "alter table note enable row level security",
        "create policy few on note using (id < 3)",
        "grant usage on schema public to public",
        "grant all on note to public");
    Function<Flux<Note>, Mono<Long>> unprivileged =
        rows ->
            db.inTransaction(
                db.sql("set local role pg_monitor").execute().then(notes().insertAll(rows)));
    assertThat(await(unprivileged.apply(TWO))).isEqualTo(2);
    assertThat(
            failure(
                ConstraintException.class,
                unprivileged.apply(TWO.map(note -> new Note(note.id() + 5, "")))))
        .contains("row-level security");
  }

  @Test
  void anIdentityThatIsAlwaysGeneratedRefusesAGivenKey() {
    execute("create table note (id bigint generated always as identity, body text)");
    assertThat(failure(SluiceException.class, notes().insertAll(TWO))).contains("428C9");
    assertThat(await(notes().insertAll(TWO.map(note -> new Note(null, "a"))))).isEqualTo(2);
  }

  @Test
  void aColumnWhoseTypeHasChangedIsConvertedNotReinterpreted() {
    execute(TABLE);
    insertTwo();
    execute("truncate note", "alter table note alter id type double precision");
    assertThat(insertTwo()).startsWith("INSERT");
  }

  @Test
  void aTypeThatChangedAfterTheSnapshotIsConvertedToo() {
    execute(TABLE);
    Flux<Note> many = Flux.range(1, 500).map(id -> new Note((long) id, "a"));
    afterTheSnapshot("alter table note alter id type double precision", notes().insertAll(many));
    assertThat(await(db.sql("select sum(id) from note").as(Double.class).one())).isEqualTo(125_250);

    execute("truncate note", "create type letter as enum ('a')");
    afterTheSnapshot(
        "alter table note alter body type letter using body::letter", notes().upsertAll(many));
    assertThat(await(notes().query().count())).isEqualTo(500);
  }

  @Test
  void aRuleThatCameAfterTheSnapshotIsApplied() {
    execute(TABLE, "create table other (like note)");
    afterTheSnapshot(
        "create rule divert as on insert to note do also insert into other values (new.*)",
        notes().insertAll(TWO));
    assertThat(await(db.sql("select count(*) from other").as(Long.class).one())).isEqualTo(2);
  }

  @Test
  void aTableThatIsAsTheSnapshotShowsIsStillFilledByCopy() {
    execute(TABLE);
    afterTheSnapshot("create table other (id int)", notes().insertAll(TWO));
    assertThat(statements).anyMatch(event -> event.sql().startsWith("COPY"));
  }

  private void afterTheSnapshot(String change, Mono<?> write) {
    await(
        db.inTransaction(
            TransactionOptions.defaults().isolation(IsolationLevel.REPEATABLE_READ),
            db.sql("select 1")
                .execute()
                .then(Database.of(pool(1)).sql(change).execute())
                .then(write)));
  }

  @Test
  void aRefusedChunkLeavesItsConnectionAndTransactionUsable() {
    execute(TABLE);
    Mono<Long> clash =
        notes().insertAll(Flux.range(0, 3000).map(i -> new Note(1L, "x".repeat(5000))));
    Mono<Long> attempt =
        db.inTransaction(
                TransactionOptions.defaults().nesting(TransactionOptions.Nesting.SAVEPOINT), clash)
            .onErrorReturn(DuplicateKeyException.class, 0L);
    assertThat(await(db.inTransaction(attempt.repeat(5).then(notes().insertAll(TWO)))))
        .isEqualTo(2);
  }

  /** The driver loses a connection whose COPY fails while it still has messages to send. */
  @Test
  void aChunkThatIsRefusedWhileTheSocketIsBackedUpKeepsItsConnection() {
    execute(
        TABLE,
        "create function slow() returns trigger language plpgsql as 'begin perform pg_sleep(0.3); raise check_violation; end'",
        "create trigger refuses before insert on note for each row execute function slow()");
    Database large = builder().chunkBytes(64 << 20).of(pool(1));
    String body = "x".repeat(10_000);
    Mono<Long> refused =
        large.store(Note.class).insertAll(Flux.range(0, 3000).map(i -> new Note((long) i, body)));
    Mono<Long> attempt =
        large
            .inTransaction(
                TransactionOptions.defaults().nesting(TransactionOptions.Nesting.SAVEPOINT),
                refused)
            .onErrorReturn(ConstraintException.class, 0L);
    assertThat(await(large.inTransaction(attempt.then(large.store(Note.class).query().count()))))
        .isZero();
  }

  @Test
  void aRefusedRowIsNamedByItsPositionAndCostsALoadTwoStatements() {
    execute(TABLE);
    Flux<Note> source = Flux.range(0, 3000).map(i -> new Note(i == 1234 ? 7L : i, "a"));
    assertThat(failure(DuplicateKeyException.class, notes().insertAll(source)))
        .contains("at position 1234,");
    statements.clear();
    LoadOptions<Note> options =
        LoadOptions.<Note>insert()
            .commitAfter(Duration.ofHours(1))
            .rejectUpTo(1, row -> Mono.empty());
    assertThat(await(notes().load(source.take(1500), options).last()).committed()).isEqualTo(1499);
    assertThat(statements).map(StatementListener.Event::rows).containsExactly(0L, 1234L, 265L);
  }

  /** The statement that it took. */
  private String insertTwo() {
    statements.clear();
    assertThat(await(notes().insertAll(TWO))).isEqualTo(2);
    assertThat(await(notes().query().all())).containsExactlyInAnyOrderElementsOf(await(TWO));
    return statements.element().sql();
  }

  private Store<Note, Long> notes() {
    return db.store(Note.class, Long.class);
  }
}
