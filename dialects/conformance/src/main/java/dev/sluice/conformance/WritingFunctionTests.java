package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.read.Part;
import dev.sluice.read.PlainSql;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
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

  private long notes() {
    return await(items.where(field(Item::id).lt(0L)).count());
  }
}
