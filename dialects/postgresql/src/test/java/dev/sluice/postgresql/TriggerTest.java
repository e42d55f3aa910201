package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import dev.sluice.error.UnknownOutcomeException;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.Version;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.spi.Connection;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Every kind of trigger and rule against every kind of write. */
@NullUnmarked
class TriggerTest extends Fixture {
  private static final String TABLES =
      """
      drop schema public cascade; create schema public;
      create table note (id bigint primary key, body text, version bigint default 0, gone boolean);
      create table log (id bigint);
      insert into note values (1, 'old'), (2, 'old');
      """;
  private static final String VIEW =
      "alter table note rename to base; create view note as select * from base where gone is null;";

  TriggerTest() {
    super(new PostgresBackend(""));
  }

  @Table("note")
  record Plain(Long id, String body) {}

  @Table("note")
  record Versioned(Long id, String body, @Version Long version) {}

  record Price(Long id, BigDecimal amount) {}

  private enum Verb {
    INSERT,
    INSERT_IF_ABSENT,
    UPSERT_NEW,
    UPSERT,
    UPDATE,
    UPDATE_TO_THE_SAME,
    DELETE
  }

  private enum Path {
    SINGLE,
    BATCH,
    LOAD
  }

  /**
   * @param outcomes for each verb in order: {@code +} is stored and counted, {@code 0} succeeds
   *     with a count of nothing, {@code !} fails, and {@code ?} is not found
   */
  private record Setup(String name, String outcomes, String sql) {}

  private static String trigger(String when, String body) {
    return "create function f() returns trigger language plpgsql as $$ begin %s end $$; create trigger x %s execute function f();"
        .formatted(body, when);
  }

  private static List<Setup> setups() {
    String each = "insert or update or delete on note for each ";
    String log = "insert into log values (1); ";
    return List.of(
        new Setup(
            "redundant updates are suppressed",
            "+++++++",
            "create trigger x before update on note for each row execute function suppress_redundant_updates_trigger()"),
        new Setup(
            "a trigger drops every row",
            "!!!!!+0",
            trigger("before " + each + "row", log + "return null;")),
        new Setup(
            "a delete is made soft",
            "++++++0",
            trigger(
                "before delete on note for each row",
                "update note set gone = true, version = version + 1 where id = old.id; return null;")),
        new Setup(
            "a trigger changes the row and its key",
            "+++++++",
            trigger(
                "before insert on note for each row",
                "if new.id > 2 then new.id = new.id + 10; end if; return new;")),
        new Setup(
            "a trigger follows each row",
            "+++++++",
            trigger("after " + each + "row", log + "return null;")),
        new Setup(
            "a trigger follows each statement",
            "+++++++",
            trigger("after " + each + "statement", log + "return null;")),
        new Setup(
            "a trigger routes rows to a child",
            "+++!+++",
            "create table child () inherits (note);"
                + trigger(
                    "before insert on note for each row",
                    "insert into child values (new.*); return null;")),
        new Setup(
            "a partition drops every row",
            "!!!!!+0",
            "alter table note rename to part; create table note (like part including all) partition by range (id); alter table note attach partition part default;"
                + trigger(
                    "before insert or update or delete on part for each row",
                    log + "return null;")),
        new Setup(
            "a view has triggers instead",
            "+!!!+++",
            VIEW
                + trigger(
                    "instead of " + each + "row",
                    "if tg_op = 'DELETE' then update base set gone = true where id = old.id; return old; end if; delete from base where id = new.id; insert into base values (new.*); return new;")),
        new Setup(
            "a view has rules instead",
            "+!!!+++",
            VIEW
                + """
                create rule i as on insert to note do instead insert into base values (new.id, new.body, coalesce(new.version, 0));
                create rule u as on update to note do instead update base set body = new.body, version = new.version where id = old.id;
                create rule d as on delete to note do instead update base set gone = true where id = old.id"""),
        new Setup(
            "rules do nothing instead",
            "!!!!!+0",
            "create rule i as on insert to note do instead nothing; create rule u as on update to note do instead nothing; create rule d as on delete to note do instead nothing"),
        new Setup(
            "rules also log",
            "+!!!+++",
            "create rule i as on insert to note do also insert into log values (1); create rule u as on update to note do also insert into log values (1); create rule d as on delete to note do also insert into log values (1)"),
        new Setup(
            "row security allows reading and inserting",
            "+++!??0",
            """
            alter table note enable row level security;
            create policy r on note for select using (true); create policy i on note for insert with check (true);
            grant usage on schema public to public; grant all on note, log to public"""));
  }

  @TestFactory
  Stream<DynamicTest> theOutcomeIsTrue() {
    execute(
        "do $$ begin create role sluice_tenant; exception when duplicate_object then null; end $$");
    ConnectionPool tenant = pool(1);
    await(Database.of(tenant).sql("set role sluice_tenant").execute());
    ConnectionPool owner = pool(1);
    return setups().stream()
        .map(
            setup ->
                DynamicTest.dynamicTest(
                    setup.name,
                    () -> {
                      execute(TABLES + setup.sql);
                      Database writer = Database.of(setup.sql.contains("policy") ? tenant : owner);
                      List<String> faults = new ArrayList<>();
                      check(setup, writer, Plain.class, Plain::new, faults);
                      check(
                          setup,
                          writer,
                          Versioned.class,
                          (id, body) -> new Versioned(id, body, 0L),
                          faults);
                      assertThat(faults).isEmpty();
                    }));
  }

  private <T> void check(
      Setup setup,
      Database writer,
      Class<T> type,
      BiFunction<Long, String, T> row,
      List<String> faults) {
    Store<T, Long> store = writer.store(type, Long.class);
    for (Verb verb : Verb.values()) {
      for (Path path : Path.values()) {
        for (boolean inTransaction : List.of(false, true)) {
          Mono<Long> write = write(store, verb, path, row);
          if (write == null || (inTransaction && path == Path.LOAD)) {
            continue;
          }
          reset(setup);
          String before = everything();
          AtomicReference<Object> seen = new AtomicReference<>();
          Mono<Long> handled = write.doOnNext(seen::set).doOnError(seen::set).onErrorComplete();
          Throwable atCommit =
              catchThrowable(() -> await(inTransaction ? writer.inTransaction(handled) : handled));
          char outcome = outcome(seen.get(), path == Path.SINGLE ? 1 : 2);
          boolean isTrue =
              switch (outcome) {
                case '+' -> atCommit == null && isApplied(verb, path);
                case '0' -> atCommit == null && !isApplied(verb, path);
                default -> everything().equals(before);
              };
          if (!isTrue || outcome != setup.outcomes.charAt(List.of(Verb.values()).indexOf(verb))) {
            faults.add(
                "%n%s %s %s, in a transaction: %s, true: %s, gave %s"
                    .formatted(
                        type.getSimpleName(), verb, path, inTransaction, isTrue, seen.get()));
          }
        }
      }
    }
  }

  private static char outcome(Object seen, long rows) {
    Object cause = seen instanceof LoadFailedException load ? load.getCause() : seen;
    if (cause instanceof Long count) {
      return count == rows ? '+' : count == 0 ? '0' : '#';
    }
    return cause instanceof NotFoundException ? '?' : cause instanceof StaleException ? 's' : '!';
  }

  /** Emits how many rows the write says that it dealt with; null if there is no such write. */
  private static <T> Mono<Long> write(
      Store<T, Long> store, Verb verb, Path path, BiFunction<Long, String, T> row) {
    long first = verb.compareTo(Verb.UPSERT) < 0 ? 3 : 1;
    String body = verb == Verb.UPDATE_TO_THE_SAME ? "old" : "new";
    T one = row.apply(first, body);
    Flux<T> two = Flux.just(one, row.apply(first + 1, body));
    return switch (path) {
      case SINGLE ->
          (switch (verb) {
                case INSERT -> store.insert(one);
                case INSERT_IF_ABSENT -> store.insertIfAbsent(one);
                case UPSERT_NEW, UPSERT -> store.upsert(one);
                case UPDATE, UPDATE_TO_THE_SAME -> store.update(one);
                case DELETE -> store.delete(one).filter(gone -> gone);
              })
              .flux()
              .count();
      case BATCH ->
          switch (verb) {
            case INSERT -> store.insertAll(two);
            case INSERT_IF_ABSENT -> store.insertAllIfAbsent(two);
            case UPSERT_NEW, UPSERT -> store.upsertAll(two);
            case UPDATE, UPDATE_TO_THE_SAME -> store.updateAll(two);
            case DELETE -> store.deleteAll(two);
          };
      case LOAD ->
          switch (verb) {
            case INSERT ->
                store.load(two, LoadOptions.insert()).last().map(LoadProgress::committed);
            case UPSERT_NEW, UPSERT ->
                store.load(two, LoadOptions.upsert()).last().map(LoadProgress::committed);
            default -> null;
          };
    };
  }

  private boolean isApplied(Verb verb, Path path) {
    long rows = path == Path.SINGLE ? 1 : 2;
    return switch (verb) {
      case INSERT, INSERT_IF_ABSENT, UPSERT_NEW -> count("body = 'new' and id > 2") == rows;
      case UPSERT, UPDATE -> count("body = 'new'") == rows && count("id <= 2") == 2;
      case UPDATE_TO_THE_SAME -> count("body = 'old'") == 2;
      case DELETE -> count("true") == 2 - rows;
    };
  }

  private long count(String condition) {
    return await(db.sql("select count(*) from note where " + condition).as(Long.class).one());
  }

  private String everything() {
    return await(
        db.sql(
                "select concat((select string_agg(n::text, '' order by id) from note n), (select count(*) from log))")
            .as(String.class)
            .one());
  }

  /** As a replica, which fires no trigger and applies no rule. */
  private void reset(Setup setup) {
    execute(
        "begin; set local session_replication_role = replica; delete from %s; insert into %1$s values (1, 'old'), (2, 'old'); commit"
            .formatted(setup.sql.startsWith(VIEW) ? "base" : "note"));
  }

  @Test
  void aMissingOrStaleRowFiresNoTriggerAndDoomsNothing() {
    execute(
        TABLES
            + trigger(
                "before update or delete on note for each statement",
                "insert into log values (1); return null;"));
    Store<Versioned, Long> notes = db.store(Versioned.class, Long.class);
    String before = everything();
    Map.of(
            notes.update(new Versioned(9L, "new", 0L)), NotFoundException.class,
            notes.update(new Versioned(1L, "new", 7L)), StaleException.class,
            notes.upsert(new Versioned(1L, "new", 7L)), StaleException.class,
            notes.delete(new Versioned(1L, "new", 7L)), StaleException.class)
        .forEach(
            (write, error) -> {
              failure(error, write);
              await(db.inTransaction(write.onErrorComplete()));
            });
    assertThat(everything()).isEqualTo(before);
  }

  @Test
  void ofConcurrentEqualUpdatesOneWins() {
    String passing = trigger("before update on note for each row", "return new;");
    for (String setup : List.of(passing, VIEW)) {
      execute(TABLES + setup);
      Store<Versioned, Long> notes = Database.of(pool(4)).store(Versioned.class, Long.class);
      for (long version = 0; version < 20; version++) {
        Mono<Versioned> update = notes.update(new Versioned(1L, "new", version));
        assertThat(
                await(Flux.range(0, 4).flatMap(i -> update.onErrorComplete(StaleException.class))))
            .hasSize(1);
      }
    }
  }

  @Test
  void aSuppressedRowIsJudgedAsItsColumnWouldStoreIt() {
    execute(
        "create table price (id bigint primary key, amount numeric(9, 2))",
        "insert into price values (1, 1.01), (2, 5)",
        trigger("before update on price for each row", "new.amount = abs(new.amount); return new;"),
        "create trigger z before update on price for each row execute function suppress_redundant_updates_trigger()");
    Store<Price, Long> prices = db.store(Price.class, Long.class);
    Price same = new Price(1L, new BigDecimal("1.005"));
    assertThat(await(prices.update(same)).amount()).isEqualTo("1.01");
    assertThat(await(prices.updateAll(Flux.just(same, new Price(2L, new BigDecimal(-7))))))
        .isEqualTo(2);
  }

  @Test
  void aTriggerThatIsAddedLaterIsNoticed() {
    execute(TABLES);
    Store<Plain, Long> plain = db.store(Plain.class, Long.class);
    Store<Versioned, Long> versioned = db.store(Versioned.class, Long.class);
    await(plain.update(new Plain(1L, "old")).then(versioned.delete(new Versioned(9L, "", 0L))));
    execute(setups().get(0).sql.replace("trigger x", "trigger y"), setups().get(2).sql);
    assertThat(await(plain.update(new Plain(1L, "old")))).isEqualTo(new Plain(1L, "old"));
    failure(UnknownOutcomeException.class, versioned.delete(new Versioned(1L, "", 0L)));
    assertThat(await(versioned.delete(new Versioned(2L, "", 0L)))).isFalse();
  }

  @Test
  void aSingleWriteToAnOrdinaryTableIsOneStatement() {
    execute(
        TABLES + trigger("after insert or update or delete on note for each row", "return null;"));
    Connection real = await(pool(1).create());
    AtomicInteger sent = new AtomicInteger();
    Connection counting =
        (Connection)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Connection.class},
                (proxy, method, arguments) -> {
                  sent.addAndGet(method.getName().matches("createStatement|.*Transaction") ? 1 : 0);
                  return method.invoke(real, arguments);
                });
    Mono<Boolean> fourWrites =
        Mono.defer(
            () -> {
              Store<Versioned, Long> notes = db.on(counting).store(Versioned.class, Long.class);
              return notes
                  .insert(new Versioned(3L, null, null))
                  .flatMap(notes::update)
                  .flatMap(notes::upsert)
                  .flatMap(notes::delete);
            });
    await(fourWrites);
    sent.set(0);
    await(fourWrites.then(Mono.from(real.close())));
    assertThat(sent).hasValue(4);
  }
}
