package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.Store;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Where the order of the rows of one call is the database's to judge. */
@NullUnmarked
abstract class RowOrderTests extends Fixture {
  record Bead(Long id, @Column(required = true) Long nextId, @BelongsTo Bead next) {}

  static final class Knot {
    Long id;

    @Column(required = true)
    Long nextId;

    @BelongsTo Knot next;
  }

  record Shelf(Long id, @Version Long version, @HasMany List<Book> books) {}

  record Book(Long id, Long shelfId, String title, @HasMany List<Mark> marks) {}

  record Bench(Long id, @HasMany List<Seat> seats) {}

  record Seat(Long id, Long benchId, @Unique String guest) {}

  record Mark(Long id, Long bookId) {}

  RowOrderTests(Backend backend) {
    super(backend);
  }

  @Test
  void aForeignKeyThatIsNotMappedIsCheckedAsWithinOneStatement() {
    boolean postgres = isPostgresOrElseH2();
    execute(
        "create table item (id bigint primary key, name varchar(9), amount int references item (id))",
        "insert into item values (1, 'a', null), (2, 'b', 1)");
    Mono<Long> childFirst = db.store(Item.class, Long.class).deleteByKeys(Flux.just(2L, 1L));

    if (postgres) {
      assertThat(await(childFirst)).isEqualTo(2);
    } else {
      failure(ConstraintException.class, childFirst);
    }
  }

  @Test
  void postgresCannotUpsertByADeferrableKey() {
    assumeTrue(backend.dialect().supports("postgresql"));
    execute("create table item (id bigint primary key deferrable, name text, amount int)");
    Store<Item, Long> items = db.store(Item.class, Long.class);

    for (Mono<?> upsert : List.of(items.upsert(Item.of(1)), items.upsertAll(Item.upTo(2)))) {
      assertThat(failure(SluiceException.class, upsert)).contains("item_pkey");
    }
  }

  @Test
  void aConstraintThatFailsTheCommitOfATransactionNamesNoProperty() {
    assumeTrue(backend.dialect().supports("postgresql"));
    execute(
        "create table item (id bigint primary key, name text, amount int references item initially deferred)");
    Mono<Item> dangling = db.store(Item.class, Long.class).insert(new Item(1L, "a", 9));
    Function<Mono<Item>, List<String>> blamed =
        write -> assertThrows(ConstraintException.class, () -> await(write)).properties();

    assertThat(blamed.apply(db.inTransaction(dangling))).isEmpty();
    assertThat(blamed.apply(dangling)).containsExactly("amount");
  }

  @Test
  void aRingOfRequiredReferencesNeedsOneStatementOnPostgres() {
    boolean postgres = isPostgresOrElseH2();
    Store<Bead, Long> beads = create(Bead.class, Long.class);
    Flux<Bead> ring = Flux.just(new Bead(1L, 2L, null), new Bead(2L, 1L, null));

    if (postgres) {
      assertThat(await(beads.insertAll(ring))).isEqualTo(2);
      execute("delete from bead");
    } else {
      failure(ConstraintException.class, beads.insertAll(ring));
    }
    failure(
        ConstraintException.class,
        builder().chunkRows(1).of(pool(1)).store(Bead.class, Long.class).insertAll(ring));
  }

  @Test
  void aRequiredRingOfKeylessObjectsIsRefused() {
    Store<Knot, Long> knots = create(Knot.class, Long.class);
    Knot knot = new Knot();
    knot.next = new Knot();
    knot.next.next = knot;
    UnitOfWork unit = db.unitOfWork();
    unit.add(knot);

    failure(InvalidInputException.class, knots.insertTree(knot));
    failure(InvalidInputException.class, unit.saveAll());
  }

  @Test
  void aTreeUpdateRaisesTheRootsVersionAndAChildsOwnWriteDoesNot() {
    Store<Shelf, Long> shelves = twoShelves();
    Book renamed = new Book(1L, 1L, "new", null);

    await(shelves.updateTree(new Shelf(1L, 0L, List.of(renamed))));
    await(db.store(Book.class, Long.class).update(renamed));
    await(shelves.updateTree(new Shelf(2L, 0L, List.of(new Book(1L, 2L, "new", null)))));

    assertThat(await(shelves.with(Shelf::books).find(1L))).isEqualTo(new Shelf(1L, 1L, List.of()));
  }

  @Test
  void treesSwapUniqueValuesOnlyWithinAChunk() {
    await(db.schema().create(Bench.class, Seat.class));
    Store<Bench, Long> benches = db.store(Bench.class, Long.class);
    await(benches.insertTrees(Flux.just(bench(1, "ann"), bench(2, "bob"))));
    Flux<Bench> swapped = Flux.just(bench(1, "bob"), bench(2, "ann"));

    // A root that repeats starts a new chunk.
    failure(DuplicateKeyException.class, benches.updateTrees(swapped.take(1).concatWith(swapped)));
    assertThat(await(benches.updateTrees(swapped))).isEqualTo(2);
  }

  @Test
  void aDepthDoesNotStopACascade() {
    await(twoShelves().toDepth(1).deleteTree(new Shelf(1L, 0L, null)));

    assertThat(await(db.store(Mark.class).query().count())).isZero();
  }

  private Store<Shelf, Long> twoShelves() {
    await(db.schema().create(Shelf.class, Book.class, Mark.class));
    Store<Shelf, Long> shelves = db.store(Shelf.class, Long.class);
    Book book = new Book(1L, null, "old", List.of(new Mark(1L, null)));
    await(
        shelves.insertTrees(
            Flux.just(new Shelf(1L, null, List.of(book)), new Shelf(2L, null, null))));
    return shelves;
  }

  private static Bench bench(long id, String guest) {
    return new Bench(id, List.of(new Seat(id, id, guest)));
  }

  private boolean isPostgresOrElseH2() {
    boolean postgres = backend.dialect().supports("postgresql");
    assumeTrue(postgres || backend.dialect().supports("h2"));
    return postgres;
  }
}
