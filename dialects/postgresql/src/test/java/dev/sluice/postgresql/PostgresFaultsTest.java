package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.conformance.Fixture;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.SluiceException;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import dev.sluice.write.Rejected;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Which of PostgreSQL's errors are a row's fault, and that none of them shows a value. */
@NullUnmarked
class PostgresFaultsTest extends Fixture {
  record Note(Long id, String body) {}

  private final List<Rejected<Note>> rejected = new CopyOnWriteArrayList<>();

  PostgresFaultsTest() {
    super(new PostgresBackend(""));
  }

  @BeforeEach
  void forgetRejects() {
    rejected.clear();
  }

  /** Loads the bodies after enough good rows to go by COPY. */
  private Flux<LoadProgress> load(String good, String... bodies) {
    return db.store(Note.class, Long.class)
        .load(
            Flux.just(good)
                .repeat(999)
                .concatWithValues(bodies)
                .index((i, body) -> new Note(i, body)),
            LoadOptions.<Note>insert()
                .rejectUpTo(10, row -> Mono.fromRunnable(() -> rejected.add(row))));
  }

  private void assertRejects(String good, String bad, String why) {
    await(load(good, bad, good));
    assertThat(rejected).extracting(Rejected::position).containsExactly(1000L);
    assertThat(rejected.get(0).reason().getMessage()).contains(why).doesNotContain("secret");
    assertThat(await(db.store(Note.class, Long.class).query().count())).isEqualTo(1001);
  }

  private void guard(String code) {
    execute(
        "create table note (id bigint primary key, body text)",
        "create function guard() returns trigger language plpgsql as $$ begin "
            + code
            + "; return new; end $$",
        "create trigger guard before insert on note for each row execute function guard()");
  }

  @Test
  void aValueTooLongForItsIndexIsRejected() {
    execute("create table note (id bigint primary key, body text)", "create index on note (body)");
    byte[] noise = new byte[3000];
    new Random(1).nextBytes(noise);
    assertRejects("good", HexFormat.of().formatHex(noise), "too large");
  }

  @Test
  void aValueThatItsTypeCannotParseIsRejected() {
    execute("create table note (id bigint primary key, body tsquery)");
    assertRejects("good", "secret &", "does not suit its type");
  }

  @Test
  void aValueThatIsNestedTooDeeplyIsRejected() {
    execute("create table note (id bigint primary key, body jsonb)");
    assertRejects("[]", "[".repeat(100_000) + "]".repeat(100_000), "nested too deeply");
  }

  @Test
  void aRowOutsideAViewsCheckOptionIsRejected() {
    execute(
        "create table base (id bigint primary key, body text)",
        "create view note as select * from base where body = 'good' with check option");
    assertRejects("good", "secret", "view");
  }

  @Test
  void aRowThatATriggerRefusesIsRejected() {
    guard(
        """
        case new.body
          when 'good' then null;
          when 'secret' then raise exception 'no %', new.body;
          when 'own' then raise exception 'secret' using errcode = 'U0001';
          when 'assert' then assert false, 'secret';
          when 'lookup' then select id into strict new.id from note where false;
        end case""");
    await(load("good", "secret", "own", "good", "assert", "lookup", "unlisted"));
    assertThat(rejected)
        .extracting(Rejected::position)
        .containsExactly(1000L, 1001L, 1003L, 1004L, 1005L);
    assertThat(rejected)
        .extracting(row -> row.reason().getMessage())
        .allMatch(message -> message.contains("trigger") && !message.contains("secret"));
  }

  @Test
  void aTriggerThatCannotWorkStopsALoad() {
    guard(
        """
        case new.body
          when 'missing' then delete from missing;
          when 'full' then raise disk_full;
          when 'endless' then insert into note values (new.id, new.body);
          else null;
        end case""");
    for (String body : List.of("missing", "full", "endless")) {
      execute("delete from note");
      failure(LoadFailedException.class, load("good", body));
    }
    assertThat(rejected).isEmpty();
  }

  @Test
  void aRowThatAPolicyRefusesIsItsFaultAndAMissingPrivilegeIsNot() {
    execute("create table note (id bigint primary key, body text)");
    Mono<Note> insert = db.store(Note.class, Long.class).insert(new Note(1L, "secret"));
    assertThat(messageOf(db.inTransaction(as("pg_read_all_data").then(insert))))
        .contains("privilege", "note");
    execute("alter table note enable row level security", "grant all on note to pg_read_all_data");
    assertThat(
            failure(
                ConstraintException.class, db.inTransaction(as("pg_read_all_data").then(insert))))
        .contains("policy");
  }

  private Mono<Long> as(String role) {
    return db.sql("set local role " + role).execute();
  }

  private static String messageOf(Publisher<?> work) {
    Throwable error = catchThrowable(() -> await(Flux.from(work)));
    assertThat(error).isInstanceOf(SluiceException.class);
    return error.getMessage();
  }

  @Test
  void aValueThatIsTakenForANameOrAQueryIsNotShown() {
    assertThat(
            failure(
                InvalidInputException.class,
                db.sql("select to_tsquery(:q)").bind("q", "secret &").execute()))
        .doesNotContain("secret");
    for (String call :
        List.of(
            "to_tsquery(:v || ' &')",
            "cast(:v || ' &' as jsonpath)",
            "current_setting(:v)",
            "cast(:v as regclass)",
            "has_table_privilege(:v, 'select')",
            "date_trunc(:v, now())",
            "query_to_xml(:v, true, true, '')")) {
      Flux<?> rows = db.sql("select " + call).bind("v", "secret").asMaps().all();
      assertThat(messageOf(rows)).as(call).doesNotContain("secret");
      assertThat(messageOf(db.streamInTransaction(rows))).as(call).doesNotContain("secret");
    }
  }

  @Test
  void noErrorClassShowsAValueInAnyLanguage() {
    execute(
        """
        create function fail(state text, value text) returns int language plpgsql as $$ begin
          raise exception 'Relation »%« existiert nicht, SSL', value using errcode = state;
        end $$""");
    for (String state :
        ("08001 08003 08006 0A000 22P02 23505 25006 25P03 26000 28000 2BP01 3D000 3F000 42501 42601"
                + " 42704 42883 42P01 42P05 42P10 53100 54000 55000 57014 57P01 P0001 XX000")
            .split(" ", -1)) {
      Mono<Long> call =
          db.sql("select fail(:state, :v)").bind("state", state).bind("v", "secret").execute();
      assertThat(messageOf(call)).as(state).doesNotContain("secret");
    }
  }

  @Test
  void aValueIsNotShownWhenOnlyTheCommitRefusesIt() {
    execute(
        "create table note (id bigint primary key, body text)",
        "create function late() returns trigger language plpgsql as $$ begin perform current_setting(new.body); return new; end $$",
        "create constraint trigger late after insert on note initially deferred for each row execute function late()");
    Mono<Note> insert = db.store(Note.class, Long.class).insert(new Note(1L, "»secret"));
    assertThat(messageOf(db.inTransaction(insert))).contains("Commit").doesNotContain("secret");
  }
}
