package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.MappingException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import dev.sluice.error.StoredButUnreadException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Computed;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.spi.Connection;
import java.time.LocalDateTime;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A write that fails after its statement has changed rows stores nothing, or says that it did. */
abstract class OutcomeTests extends Fixture {
  private static final LocalDateTime NOON = LocalDateTime.of(2024, 1, 1, 12, 0);

  private ConnectionPool callers;

  OutcomeTests(Backend backend) {
    super(backend);
  }

  private enum Within {
    NOTHING,
    A_TRANSACTION,
    THE_CALLERS_TRANSACTION
  }

  record Visit(Long id, String name, LocalDateTime seen) {}

  record Member(Long id, @Unique String mail, String name) {}

  record Picky(Long id, String name, @Computed Integer grade) {
    Picky {
      if (grade != null) {
        throw new IllegalArgumentException("Refused");
      }
    }
  }

  record Tally(Long id, String name, int total) {}

  record Scan(Long id, Binary content, @Version Long version) {}

  @BeforeEach
  void withAPoolForTheCaller() {
    callers = pool(1);
  }

  @Test
  void aColumnThatDoesNotMapUndoesTheWrite() {
    execute("create table visit (id bigint primary key, name text, seen timestamp with time zone)");
    Store<Visit, Long> usual = db.store(Visit.class, Long.class);
    // Nulls map whatever the column's type, so these must not be taken as proof.
    await(usual.insert(new Visit(1L, "a", null)).flatMap(usual::update).flatMap(usual::upsert));
    execute("insert into visit values (2, 'b', current_timestamp)");
    List<Function<Store<Visit, Long>, Mono<?>>> writes =
        List.of(
            visits -> visits.insert(new Visit(3L, "new", NOON)),
            visits -> visits.insertIfAbsent(new Visit(3L, "new", NOON)),
            visits -> visits.upsert(new Visit(1L, "new", NOON)),
            visits -> visits.update(new Visit(1L, "new", NOON)),
            visits -> visits.updateKey(1L, new Visit(3L, "new", NOON)),
            visits -> visits.only(field(Visit::name)).update(new Visit(2L, "new", null)),
            visits -> visits.only(field(Visit::name)).upsert(new Visit(2L, "new", null)),
            visits -> visits.insertAllReturning(Mono.just(new Visit(3L, "new", NOON))).then());
    assertEachIsUndone(Visit.class, writes, MappingException.class, "visit");
  }

  @Test
  void aNullThatMeetsAPrimitiveUndoesTheWrite() {
    execute(
        "create table tally (id bigint primary key, name text, total int)",
        "insert into tally values (1, 'a', 1), (2, 'b', null)");
    Function<Store<Tally, Long>, Mono<?>> rename =
        tallies -> tallies.only(field(Tally::name)).update(new Tally(2L, "new", 0));
    await(db.store(Tally.class, Long.class).only(field(Tally::name)).update(new Tally(1L, "", 0)));
    assertEachIsUndone(Tally.class, List.of(rename), MappingException.class, "tally");
  }

  @Test
  void aKeyThatIsNotReallyUniqueChangesNoRow() {
    execute(
        "create table member (id bigint, mail varchar(9), name varchar(9))",
        "insert into member values (1, 'twice', 'a'), (1, 'twice', 'b'), (2, 'once', 'c')");
    Store<Member, Long> usual = db.store(Member.class, Long.class);
    Member once = new Member(2L, "once", "d");
    await(usual.update(once).then(usual.by(field(Member::mail)).update(once)));
    Member twice = new Member(1L, "twice", "new");
    Flux<Member> withAMissingOne = Flux.just(twice, new Member(9L, "never", "new"));
    List<Function<Store<Member, Long>, Mono<?>>> writes =
        List.of(
            members -> members.update(twice),
            members -> members.updateKey(1L, new Member(5L, "twice", "new")),
            members -> members.delete(twice),
            members -> members.deleteByKey(1L),
            members -> members.by(field(Member::mail)).update(twice),
            members -> members.by(field(Member::mail)).delete(twice),
            members -> members.updateAll(withAMissingOne),
            members -> members.deleteAll(withAMissingOne));
    assertEachIsUndone(Member.class, writes, TooManyRowsException.class, "member");
  }

  @Test
  void aKeyThatStopsBeingUniqueIsReportedAsStoredOnce() {
    execute(
        "create table member (id bigint primary key, mail varchar(9), name varchar(9), constraint one unique (mail))",
        "insert into member values (1, 'm', 'a')");
    Function<String, Mono<Member>> rename =
        name ->
            db.store(Member.class, Long.class)
                .by(field(Member::mail))
                .update(new Member(null, "m", name));
    await(rename.apply("b"));
    // By another program, as a database knows of the changes that it makes itself.
    await(Database.of(pool(1)).sql("alter table member drop constraint one").execute());
    execute("insert into member values (2, 'm', 'b')");
    failure(StoredButUnreadException.class, rename.apply("c"));
    failure(TooManyRowsException.class, rename.apply("d"));
    assertThat(rows("member")).containsExactly("1c", "2c");
  }

  @Test
  void aRowThatItsConstructorRefusesIsUndoneOrReportedAsStored() {
    execute("create table picky (id bigint primary key, name text, grade int default 1)");
    Function<Database, Mono<?>> insert =
        on -> on.store(Picky.class, Long.class).insert(new Picky(1L, "a", null));
    for (Within within : List.of(Within.A_TRANSACTION, Within.THE_CALLERS_TRANSACTION)) {
      assertThat(handled(within, insert)).isExactlyInstanceOf(MappingException.class);
      assertThat(rows("picky")).as("%s", within).isEmpty();
    }
    assertThat(handled(Within.NOTHING, insert))
        .isExactlyInstanceOf(StoredButUnreadException.class)
        .hasMessageContaining("Picky.insert is stored")
        .hasCauseExactlyInstanceOf(MappingException.class);
    assertThat(rows("picky")).containsExactly("1a");
  }

  @Test
  void aMissingOrStaleRowDoomsNothing() {
    Store<Scan, Long> usual = create(Scan.class, Long.class);
    await(usual.insert(new Scan(1L, null, 5L)));
    for (Within within : Within.values()) {
      for (Binary content : new Binary[] {null, Binary.of(new byte[2 << 20])}) {
        Scan stale = new Scan(1L, content, 4L);
        Function<Database, Mono<?>> work =
            on -> {
              Store<Scan, Long> scans = on.store(Scan.class, Long.class);
              return scans
                  .update(stale)
                  .onErrorComplete(StaleException.class)
                  .then(scans.upsert(stale).onErrorComplete(StaleException.class))
                  .then(scans.delete(stale).onErrorComplete(StaleException.class))
                  .then(scans.update(new Scan(9L, content, 0L)))
                  .onErrorComplete(NotFoundException.class)
                  .then(scans.insert(new Scan(2L, null, null)));
            };
        assertThat(handled(within, work)).as("%s", within).isNull();
        assertThat(await(usual.deleteByKey(2L))).isTrue();
      }
    }
  }

  private <T> void assertEachIsUndone(
      Class<T> type,
      List<Function<Store<T, Long>, Mono<?>>> writes,
      Class<? extends Throwable> error,
      String table) {
    List<String> before = rows(table);
    for (Within within : Within.values()) {
      for (Function<Store<T, Long>, Mono<?>> write : writes) {
        String which = "write " + writes.indexOf(write) + " within " + within;
        assertThat(handled(within, on -> write.apply(on.store(type, Long.class))))
            .as(which)
            .isExactlyInstanceOf(error);
        assertThat(rows(table)).as(which).isEqualTo(before);
      }
    }
  }

  /** The error of work whose caller handles it, and then tries to commit. */
  private Throwable handled(Within within, Function<Database, Mono<?>> work) {
    AtomicReference<Throwable> seen = new AtomicReference<>();
    Function<Database, Mono<?>> handling =
        on -> work.apply(on).doOnError(seen::set).onErrorComplete();
    Mono<?> whole =
        switch (within) {
          case NOTHING -> handling.apply(db);
          case A_TRANSACTION -> db.inTransaction(handling.apply(db));
          case THE_CALLERS_TRANSACTION ->
              Mono.usingWhen(
                  callers.create(),
                  connection ->
                      Mono.from(connection.beginTransaction())
                          .then(handling.apply(db.on(connection)))
                          .then(Mono.defer(() -> Mono.from(connection.commitTransaction()))),
                  Connection::close);
        };
    Throwable atCommit = catchThrowable(() -> await(whole));
    return seen.get() != null ? seen.get() : atCommit;
  }

  private List<String> rows(String table) {
    return await(
        db.sql("select concat(id, name) from " + table + " order by 1").as(String.class).all());
  }
}
