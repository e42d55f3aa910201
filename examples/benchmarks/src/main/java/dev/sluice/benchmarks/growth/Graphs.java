package dev.sluice.benchmarks.growth;

import static java.util.Objects.requireNonNull;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import dev.sluice.read.Part;
import dev.sluice.read.PlainSql;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Relations, trees and units of work, over many small trees and over one wide one. */
final class Graphs {
  private static final int SHARE = 5;
  private static final int FEW = 3;

  record Shelf(Long id, String name, @HasMany @Nullable List<Book> books) {}

  record Book(Long id, @Nullable Long shelfId, String title, @BelongsTo @Nullable Shelf shelf) {}

  private final Database db;
  private final Tables tables;
  private final Store<Shelf, Long> shelves;
  private final Store<Book, Long> books;

  private Graphs(Database db) {
    this.db = db;
    this.tables = new Tables(db);
    this.shelves = db.store(Shelf.class, Long.class);
    this.books = db.store(Book.class, Long.class);
  }

  static List<Operation> on(Database db) {
    return new Graphs(db).operations();
  }

  private List<Operation> operations() {
    IntFunction<Mono<?>> none = n -> stored(Flux.empty());
    IntFunction<Mono<?>> many = n -> stored(small(n, "old"));
    IntFunction<Mono<?>> one = n -> stored(Flux.just(shelf(1, n, "old")));
    PlainSql join =
        db.sql(
            "select s.id, s.name, b.id b_id, b.shelf_id b_shelf_id, b.title b_title"
                + " from shelf s join book b on b.shelf_id = s.id order by s.id");
    Part<Shelf> part = Part.of(Shelf.class).with(Shelf::books, Part.of(Book.class, "b_"));
    Flux<Shelf> loaded = shelves.query().with(Shelf::books).all();
    Flux<Book> placed = books.query().with(Book::shelf).all().filter(book -> book.shelf() != null);
    return List.of(
        new Operation("with a to-many relation", SHARE, many, n -> whole(loaded)),
        new Operation("with a to-one relation", SHARE, many, n -> placed.count().map(c -> c / FEW)),
        new Operation(
            "with one wide relation", SHARE, one, n -> loaded.single().map(Graphs::width)),
        new Operation("fold", SHARE, many, n -> whole(join.fold(part))),
        new Operation("foldUnordered", SHARE, many, n -> whole(join.foldUnordered(part))),
        new Operation("insertTrees", SHARE, none, n -> shelves.insertTrees(small(n, "new"))),
        new Operation("updateTrees", SHARE, many, n -> shelves.updateTrees(small(n, "new"))),
        new Operation("deleteTrees", SHARE, many, n -> shelves.deleteTrees(small(n, "old"))),
        new Operation(
            "insertTree of one wide tree",
            SHARE,
            none,
            n -> shelves.insertTree(shelf(1, n, "new")).map(Graphs::width)),
        new Operation(
            "updateTree of one wide tree",
            SHARE,
            one,
            n -> shelves.updateTree(shelf(1, n, "new")).map(Graphs::width)),
        new Operation("unit of work: add and saveAll", SHARE, none, this::add),
        new Operation("unit of work: link to one parent and saveAll", SHARE, none, this::link),
        new Operation("unit of work: attach and replace and saveAll", SHARE, one, n -> replace()));
  }

  private Mono<Long> add(int count) {
    UnitOfWork work = db.unitOfWork();
    return small(count, "new").map(work::add).then(work.saveAll()).then(shelves.query().count());
  }

  private Mono<Long> link(int count) {
    UnitOfWork work = db.unitOfWork();
    Shelf shelf = work.add(shelf(1, 0, "new"));
    for (long id = 1; id <= count; id++) {
      work.link(shelf, Shelf::books, work.add(new Book(id, null, "new", null)));
    }
    return work.saveAll().then(books.query().count());
  }

  private Mono<Long> replace() {
    UnitOfWork work = db.unitOfWork();
    return work.attach(books.query().all())
        .map(book -> work.replace(book, new Book(book.id(), book.shelfId(), "new", null)))
        .count()
        .delayUntil(replaced -> work.saveAll());
  }

  private Mono<Long> stored(Flux<Shelf> trees) {
    return tables.filled(shelves.insertTrees(trees), Shelf.class, Book.class);
  }

  private static Flux<Shelf> small(int count, String name) {
    return Flux.range(1, count).map(id -> shelf(id, FEW, name));
  }

  private static Shelf shelf(long id, int width, String name) {
    return new Shelf(
        id,
        name,
        LongStream.range(id * width, (id + 1) * width)
            .mapToObj(book -> new Book(book, id, name, null))
            .toList());
  }

  private static long width(Shelf shelf) {
    return requireNonNull(shelf.books()).size();
  }

  private static Mono<Long> whole(Flux<Shelf> read) {
    return read.filter(shelf -> width(shelf) == FEW).count();
  }
}
