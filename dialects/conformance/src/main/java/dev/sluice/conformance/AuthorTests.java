package dev.sluice.conformance;

import static dev.sluice.query.Condition.everyRow;
import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.CreatedBy;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.UpdatedBy;
import dev.sluice.write.LoadOptions;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/** Who made a row, and who changed it last. */
@NullUnmarked
abstract class AuthorTests extends Fixture {
  record Page(
      Long id, Long bookId, String text, @CreatedBy String maker, @UpdatedBy String editor) {
    Page saying(String other) {
      return new Page(id, bookId, other, maker, editor);
    }
  }

  record Book(Long id, @HasMany List<Page> pages) {}

  private Database signed;
  private Store<Page, Long> pages;
  private Store<Book, Long> books;

  AuthorTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void connect() {
    signed = builder().auditor(context -> context.getOrEmpty("user")).of(pool(2));
    await(signed.schema().create(Book.class, Page.class));
    pages = signed.store(Page.class, Long.class);
    books = signed.store(Book.class, Long.class);
    await(books.insert(new Book(1L, null)));
  }

  @Test
  void everyWayToInsertSignsBoth() {
    List<Function<Page, Publisher<?>>> inserts =
        List.of(
            pages::insert,
            pages::upsert,
            pages::insertIfAbsent,
            page -> pages.insertAll(Flux.just(page)),
            page -> pages.upsertAllReturning(Flux.just(page)),
            page -> pages.load(Flux.just(page), LoadOptions.insert()),
            page -> books.insertTree(new Book(2L, List.of(page))),
            page -> books.mergeTrees(Flux.just(new Book(1L, List.of(page)))),
            page -> {
              UnitOfWork unit = signed.unitOfWork();
              unit.add(page);
              return unit.saveAll();
            });
    for (Function<Page, Publisher<?>> insert : inserts) {
      as("ada", insert.apply(new Page(5L, 1L, "new", null, null)));

      assertThat(await(pages.where(everyRow()).deleteReturning().single()))
          .returns("ada", Page::maker)
          .returns("ada", Page::editor);
    }
  }

  @Test
  void everyWayToUpdateSignsTheChangeAlone() {
    as("ada", pages.insert(new Page(5L, 1L, "new", null, null)));
    List<Function<Page, Publisher<?>>> updates =
        List.of(
            pages::update,
            pages::upsert,
            pages.only(field(Page::text))::update,
            page -> pages.updateKey(5L, page),
            page -> pages.updateAll(Flux.just(page)),
            page -> pages.upsertAll(Flux.just(page)),
            page -> pages.where(everyRow()).update(field(Page::text).set(page.text)),
            page -> books.updateTree(new Book(1L, List.of(page))),
            page -> {
              UnitOfWork unit = signed.unitOfWork();
              return unit.find(Page.class, 5L)
                  .doOnNext(held -> unit.replace(held, held.saying(page.text)))
                  .then(unit.saveAll());
            });
    for (int i = 0; i < updates.size(); i++) {
      as("editor " + i, updates.get(i).apply(await(pages.find(5L)).saying("text " + i)));

      assertThat(await(pages.find(5L)))
          .isEqualTo(new Page(5L, 1L, "text " + i, "ada", "editor " + i));
    }
  }

  @Test
  void anAuthorMayComeLaterOrNotAtAll() {
    Page page = new Page(5L, 1L, "new", "import", null);
    as(Mono.delay(Duration.ofMillis(1)).thenReturn("late"), pages.insert(page));
    assertThat(await(pages.find(5L))).returns("import", Page::maker).returns("late", Page::editor);

    assertThat(
            await(pages.where(everyRow()).updateReturning(field(Page::text).set("x")).single())
                .editor)
        .isEqualTo("late");
    assertThat(await(pages.update(page)).editor).isNull();
    assertThat(
            failure(
                InvalidInputException.class,
                pages.update(page).contextWrite(Context.of("user", 7))))
        .contains("Page.editor");
  }

  private static void as(Object user, Publisher<?> write) {
    await(Flux.from(write).contextWrite(Context.of("user", user)));
  }
}
