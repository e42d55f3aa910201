package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StoredButUnreadException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.read.Part;
import dev.sluice.read.PlainSql;
import dev.sluice.read.Results;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class WritingFunctionTests extends Fixture {
  private static final TransactionOptions READ_ONLY = TransactionOptions.defaults().readOnly();

  private Store<Item, Long> items;

  WritingFunctionTests(Backend backend) {
    super(backend);
  }

  /** {@code note(n)} adds an item if n is positive, and gives text. */
  @BeforeEach
  void define() {
    boolean postgres = backend.dialect().supports("postgresql");
    assumeTrue(postgres || backend.dialect().supports("h2"));
    items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(1_500)));
    execute(
        postgres
            ? "create function note(n bigint) returns text language plpgsql as $$ begin if n > 0 then insert into item(id) values (-n); end if; return 'noted'; end $$"
            : """
              create alias note as $$ String note(java.sql.Connection c, long n) throws Exception {
                if (n > 0) c.createStatement().execute("insert into item(id) values (" + -n + ")");
                return "noted"; } $$""");
  }

  @Test
  void nothingIsStoredIfTheResultIsRefusedOrGivenUp() {
    failure(MappingException.class, db.sql("select note(1)").as(Long.class).one());
    failure(MappingException.class, db.sql("select public.note /* */ (1)").as(Long.class).all());
    failure(MappingException.class, db.sql("values (note(1))").as(Long.class).first());
    failure(
        MappingException.class, db.sql("select nullif(note(1), 'noted')").as(String.class).all());
    failure(MappingException.class, db.sql("select note(1)").fold(Part.of(Item.class)));
    PlainSql many = db.sql("select note(id) from item where id > 0");
    failure(TooManyRowsException.class, many.as(String.class).one());
    assertThat(await(many.as(String.class).all().take(3))).hasSize(3);
    assertThat(notes()).isZero();
  }

  @Test
  void aHandledErrorLeavesNothingForATransactionToCommit() {
    Flux<Long> refused = db.sql("select note(1)").as(Long.class).all().onErrorComplete();
    failure(SluiceException.class, db.streamInTransaction(refused));
    await(
        Mono.usingWhen(
            pool(1).create(),
            connection ->
                Mono.from(connection.beginTransaction())
                    .thenMany(db.on(connection).sql("select note(1)").as(Long.class).all())
                    .onErrorComplete(MappingException.class)
                    .then(Mono.defer(() -> Mono.from(connection.commitTransaction()))),
            connection -> connection.close()));
    assertThat(notes()).isZero();
  }

  @Test
  void anAcceptedResultIsStoredWhole() {
    assertThat(await(db.sql("select note(2001)").as(String.class).all().next())).isEqualTo("noted");
    await(db.sql("select note(2002)").execute());
    assertThat(notes()).isEqualTo(2);
    await(db.sql("select note(id) from item where id > 0").as(String.class).first());
    assertThat(notes()).isEqualTo(1_502);
    assertThat(
            await(
                db.sql("select note(id + 3000) from item where id > 0")
                    .as(String.class)
                    .all()
                    .count()))
        .isEqualTo(1_500);
    assertThat(notes()).isEqualTo(3_002);
  }

  @Test
  void aReadOnlyScopeRefusesOnlyAFunctionThatDoesWrite() {
    for (Function<Mono<?>, Mono<?>> scope :
        List.<Function<Mono<?>, Mono<?>>>of(
            work -> db.inTransaction(READ_ONLY, work),
            work -> db.inTransaction(db.inTransaction(READ_ONLY, work)),
            work -> db.onReplica(work))) {
      for (Mono<?> write :
          List.of(
              db.sql("select note(1)").as(String.class).one(),
              db.sql("select note(1)").as(String.class).all().next(),
              db.sql("select note(1)").execute(),
              db.sql("select 1; drop table item").execute())) {
        assertThat(failure(SluiceException.class, scope.apply(write))).contains("read-only");
      }
      Object read = await(scope.apply(db.sql("select note(0)").as(String.class).one()));
      assertThat(read).isEqualTo("noted");
    }
    assertThat(notes()).isZero();
  }

  @Test
  void aTransactionGoesOnAfterAResultIsCutShort() {
    Flux<String> reads = noting(db, "0").all().take(5);
    assertThat(await(db.inTransaction(reads.then(items.query().count())))).isEqualTo(1_500);
    await(db.inTransaction(noting(db, "id").all().take(5).then()));
    assertThat(notes()).isEqualTo(1_500);
  }

  @Test
  void aTransactionThatWroteNothingGoesOnAfterAResultIsRefused() {
    Mono<Long> refused = db.sql("select note(0)").as(Long.class).one();
    assertThat(await(db.inTransaction(refused.onErrorReturn(MappingException.class, 7L))))
        .isEqualTo(7);
  }

  @Test
  void queriesRunBetweenTheRowsOnTheCallersConnection() {
    for (boolean inTransaction : List.of(false, true)) {
      Function<Database, Mono<Long>> work =
          on ->
              on.sql("select note(0) from item a, item b where b.id <= 20")
                  .as(String.class)
                  .all()
                  .buffer(100)
                  .concatMap(rows -> on.sql("select 1").as(Long.class).one())
                  .reduce(Long::sum);
      assertThat(onConnection(inTransaction, work)).isEqualTo(300);
    }
  }

  @Test
  void aResultCutShortOnTheCallersConnectionIsStoredWhole() {
    for (boolean inTransaction : List.of(false, true)) {
      String first = onConnection(inTransaction, on -> noting(on, "id").all().next());
      assertThat(first).isEqualTo("noted");
      assertThat(await(items.where(field(Item::id).lt(0L)).delete())).isEqualTo(1_500);
    }
  }

  @Test
  void anErrorOnTheCallersConnectionSaysWhetherTheWritesAreStored() {
    String lastIsNull =
        "select case when note(%s) = 'noted' then nullif(id, 1500) end from item where id > 0 order by id";
    for (boolean inTransaction : List.of(false, true)) {
      Function<Function<Database, Publisher<?>>, Throwable> error =
          work ->
              onConnection(
                  inTransaction,
                  on ->
                      Flux.from(work.apply(on))
                          .then(Mono.<Throwable>empty())
                          .onErrorResume(Mono::just));
      assertThat(
              error.apply(on -> on.sql("select nullif(note(1), 'noted')").as(String.class).all()))
          .isInstanceOf(MappingException.class);
      assertThat(error.apply(on -> on.sql(lastIsNull.formatted("0")).as(Long.class).all()))
          .isInstanceOf(MappingException.class);
      assertThat(error.apply(on -> noting(on, "id").one()))
          .isInstanceOf(TooManyRowsException.class);
      assertThat(
              error.apply(
                  on -> on.sql("select note(id) from item where id > 0").as(Long.class).all()))
          .isInstanceOf(MappingException.class);
      assertThat(notes()).isZero();
      assertThat(error.apply(on -> on.sql(lastIsNull.formatted("id")).as(Long.class).all()))
          .isInstanceOf(StoredButUnreadException.class)
          .hasCauseInstanceOf(MappingException.class);
      assertThat(await(items.where(field(Item::id).lt(0L)).delete())).isEqualTo(1_500);
    }
  }

  @Test
  void aLockingSelectIsStoredWholeToo() {
    PlainSql locking = db.sql("select note(id) from item where id > 0 order by id for update");
    long read =
        onConnection(
            false,
            on -> on.sql("select note(0) from item for update").as(String.class).all().count());
    assertThat(read).isEqualTo(1_500);
    await(db.inTransaction(locking.as(String.class).all().next()));
    assertThat(notes()).isEqualTo(1_500);
  }

  @Test
  void firstLeavesTheRestOfTheResultUnread() {
    statements.clear();
    assertThat(await(noting(db, "id").first())).isEqualTo("noted");
    assertThat(statements).singleElement().matches(select -> select.rows() < 1_500);
    assertThat(notes()).isEqualTo(1_500);
  }

  /** A result of more than one page. */
  private static Results<String> noting(Database on, String argument) {
    return on.sql("select note(" + argument + ") from item where id > 0; -- the end")
        .as(String.class);
  }

  /** Runs work on a connection of the caller's, who then commits. */
  private <R> R onConnection(boolean inTransaction, Function<Database, Mono<R>> work) {
    Database impatient = builder().acquireLimit(Duration.ofSeconds(2)).of(pool(1));
    return await(
        Mono.usingWhen(
            pool(1).create(),
            connection -> {
              Database on = impatient.on(connection);
              // The last query waits until a cancelled result has been closed.
              Mono<R> done = work.apply(on).delayUntil(result -> on.sql("select 1").execute());
              return inTransaction
                  ? Mono.from(connection.beginTransaction())
                      .then(done)
                      .delayUntil(result -> connection.commitTransaction())
                  : done;
            },
            connection -> connection.close()));
  }

  private long notes() {
    return await(items.where(field(Item::id).lt(0L)).count());
  }
}
