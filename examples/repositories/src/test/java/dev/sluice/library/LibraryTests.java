package dev.sluice.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.r2dbc.BadSqlGrammarException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/** What holds on Spring Data R2DBC and on Sluice alike. */
@NullUnmarked
@Timeout(30)
abstract class LibraryTests {
  @Autowired Books books;
  @Autowired Loans loans;
  @Autowired Readers readers;
  @Autowired Desk desk;
  private Book emma;

  @BeforeEach
  void stock() {
    loans.deleteAll().then(readers.deleteAll()).then(books.deleteAll()).block();
    emma = new Book("Emma", "Austen", 400);
    emma.place = new Book.Place("hall", 2);
    Book odyssey = new Book("Odyssey", "Homer", 300);
    odyssey.lent = true;
    books
        .saveAll(
            List.of(
                emma,
                new Book("100% Beowulf!", null, 100),
                new Book("Persuasion", "Austen", 200),
                odyssey))
        .blockLast();
  }

  @Test
  void theImplementationIsTheOneThatTheBuildChose() {
    assertThat(org.springframework.aop.framework.AopProxyUtils.ultimateTargetClass(books).getName())
        .startsWith(System.getProperty("implementation", "dev.sluice"));
  }

  @Test
  void aMutableEntityGetsItsKeyAndNullsAreLeftToDefaultsOnlyWhenNew() {
    Book book = new Book("  Iliad ");
    book.note = "read";
    book.sheets = 1;
    assertThat(books.save(book).block()).isSameAs(book);
    assertThat(book)
        .extracting("title", "revision", "state", "note")
        .containsExactly("Iliad", 0L, null, "read");
    assertThat(books.findById(book.number).block())
        .extracting("state", "sheets", "note", "place")
        .containsExactly("new", 7, "unread", null);
    books.save(book).block();
    assertThat(books.findById(book.number).block())
        .extracting("state", "revision")
        .containsExactly(null, 1L);
    assertThat(books.findById(emma.number).block().place).isEqualTo(emma.place);
  }

  @Test
  void auditingRecordsWhoAndWhen() {
    Book book = books.save(new Book("Iliad")).contextWrite(Context.of("user", "ann")).block();
    Instant added = books.findById(book.number).block().added;
    books.saveAll(List.of(book, emma)).contextWrite(Context.of("user", "bob")).blockLast();
    Book read = books.findById(book.number).block();
    assertThat(List.of(book, read))
        .allSatisfy(
            each ->
                assertThat(each).extracting("addedBy", "changedBy").containsExactly("ann", "bob"));
    assertThat(read.added).isEqualTo(added).isBefore(read.changed);
  }

  @Test
  void aStaleOrVanishedEntityIsRefused() {
    Loan loan = loans.save(new Loan(0, 1, null, 0)).block();
    assertThat(loan.version()).isEqualTo(1);
    assertThat(loans.save(loan).block()).isEqualTo(new Loan(loan.id(), 1, null, 2));
    assertThatThrownBy(loans.save(loan)::block)
        .isInstanceOf(OptimisticLockingFailureException.class);
    assertThatThrownBy(loans.saveAll(List.of(loan, loan))::blockLast)
        .isInstanceOf(OptimisticLockingFailureException.class);
    loans.delete(loan).block();
    assertThat(loans.existsById(loan.id()).block()).isFalse();
    assertThatThrownBy(loans.save(loan)::block)
        .isInstanceOf(OptimisticLockingFailureException.class);
  }

  @Test
  void aPersistableSaysWhetherItIsNewAndAMissingRowIsPassedOver() {
    readers.saveAll(List.of(reader("a", "Ann", true), reader("b", "Bob", true))).blockLast();
    readers.saveAll(List.of(reader("a", "Anne", false), reader("x", "Nobody", false))).blockLast();
    assertThat(
            readers
                .findAllById(List.of("a", "a", "x"))
                .map(each -> each.name)
                .collectList()
                .block())
        .containsExactly("Anne");
    assertThatThrownBy(readers.save(reader("b", "Bo", true))::block)
        .isInstanceOf(DuplicateKeyException.class);
  }

  @Test
  void saveAllTakesNewAndStoredObjectsMixedAndKeepsTheirOrder() {
    List<Loan> stored =
        loans.saveAll(Flux.range(0, 40).map(n -> new Loan(0, n, null, 0))).collectList().block();
    List<Loan> mixed =
        stored.stream()
            .flatMap(loan -> Stream.of(loan, new Loan(0, 100 + loan.book(), null, 0)))
            .toList();
    List<Loan> saved = loans.saveAll(mixed).collectList().block();
    assertThat(saved).map(Loan::book).isEqualTo(mixed.stream().map(Loan::book).toList());
    assertThat(saved)
        .map(Loan::version)
        .isEqualTo(mixed.stream().map(loan -> loan.version() + 1).toList());
    assertThat(loans.findAll().collectList().block()).containsExactlyInAnyOrderElementsOf(saved);
    assertThat(pages(books.findAll(Sort.by("number")))).containsExactly(400, 100, 200, 300);
  }

  @Test
  void takingTheFirstOfSaveAllStoresItAndARepeatedObjectIsOneRow() {
    assertThat(
            books
                .existsById(books.saveAll(Mono.just(new Book("Iliad"))).next().block().number)
                .block())
        .isTrue();
    Book twice = new Book("Twice");
    books.saveAll(List.of(twice, twice)).blockLast();
    assertThat(twice.revision).isEqualTo(1);
  }

  @Test
  void eachKeywordFindsItsRows() {
    finds(books.findByAuthor("Austen"), 200, 400);
    finds(books.anonymous(), 100);
    finds(books.findByTitle(Mono.just("Emma")), 400);
    finds(books.findByAuthorNot("Austen"), 300);
    finds(books.findByAuthorIgnoreCase("hOMER"), 300);
    finds(books.findByAuthorIsNull(), 100);
    finds(books.findByAuthorIsNotNullAndLentFalse(), 200, 400);
    finds(books.findByLentTrueOrPagesGreaterThan(300), 300, 400);
    finds(books.findByPagesGreaterThanEqualAndPagesLessThan(200, 400), 200, 300);
    finds(books.findByPagesLessThanEqual(200), 100, 200);
    finds(books.findByPagesBetween(200, 300), 200, 300);
    finds(
        books.findByAddedAfterAndAddedBefore(Instant.EPOCH, Instant.now().plusSeconds(60)),
        100,
        200,
        300,
        400);
    finds(books.findByPagesIn(List.of(100, 300, 5)), 100, 300);
    finds(books.findByTitleNotIn("Emma", "Odyssey"), 100, 200);
    finds(books.findByTitleLike("_00\\%%!"), 100);
    finds(books.findByTitleNotLike("%s%"), 100, 400);
    finds(books.findByTitleStartingWithIgnoreCase("e"), 400);
    finds(books.findByTitleEndingWith("n"), 200);
    finds(books.findByTitleContaining("%"), 100);
    finds(books.findByTitleNotContaining("ss"), 100, 200, 400);
    finds(books.findByPlaceRoom("hall"), 400);
    assertThat(books.countByAuthor("Austen").block()).isEqualTo(2);
    assertThat(books.existsByAuthor("Homer").block()).isTrue();
    assertThat(books.deleteByAuthor("Homer").block()).isEqualTo(1);
    assertThat(books.existsByAuthor("Homer").block()).isFalse();
  }

  @Test
  void resultsAreSortedCutAndProjected() {
    assertThat(pages(books.findTop2ByOrderByPagesDesc())).containsExactly(400, 300);
    assertThat(pages(books.findAllBy(PageRequest.of(1, 3, Sort.by("pages"))))).containsExactly(400);
    assertThat(pages(books.findByLent(false, Sort.by("pages"), Limit.of(2))))
        .containsExactly(100, 200);
    assertThat(books.findCardsByAuthorOrderByPages("Austen").blockFirst())
        .isEqualTo(new Books.Card("Persuasion", 200));
    assertThat(
            books
                .findDistinctByAuthorIsNotNullOrderByAuthor()
                .map(Books.Byline::getAuthor)
                .collectList()
                .block())
        .containsExactly("Austen", "Homer");
    assertThat(books.findByPages(400, Books.Card.class).block())
        .isEqualTo(new Books.Card("Emma", 400));
    assertThat(books.greet().block()).isEqualTo("Welcome");
  }

  @Test
  void declaredQueriesBindAndRead() {
    finds(books.sized(List.of(100, 400)), 100, 400);
    assertThat(books.sketches(300).single().block())
        .extracting("title", "number")
        .containsExactly("Emma", null);
    assertThat(books.tally(new Books.Tally("Austen", 0)).block())
        .isEqualTo(new Books.Tally("Austen", 2));
    assertThat(books.byline(300).block().getAuthor()).isEqualTo("Homer");
    assertThat(books.longest().block()).isEqualTo(400);
    assertThat(books.mark("Austen", "worn").block()).isEqualTo(2);
  }

  @Test
  void anExampleFindsItsLike() {
    ExampleMatcher rules =
        ExampleMatcher.matching()
            .withIgnorePaths("title", "pages", "lent")
            .withIgnoreCase()
            .withStringMatcher(ExampleMatcher.StringMatcher.STARTING);
    Example<Book> austen = Example.of(new Book("", "aus", 0), rules);
    finds(books.findAll(austen), 200, 400);
    assertThat(books.count(austen).block()).isEqualTo(2);
    var page =
        books.findBy(austen, query -> query.page(PageRequest.of(0, 1, Sort.by("pages")))).block();
    assertThat(page.getTotalElements()).isEqualTo(2);
    assertThat(page).extracting(book -> book.pages).containsExactly(200);
    Window<Book> window =
        books
            .findBy(
                austen,
                query -> query.sortBy(Sort.by("pages")).limit(1).scroll(ScrollPosition.offset(0)))
            .block();
    assertThat(window).extracting(book -> book.pages).containsExactly(400);
  }

  @Test
  void errorsAreSpringsAndRollTheServiceBack() {
    assertThatThrownBy(books.findOneByAuthor("Austen")::block)
        .isInstanceOf(IncorrectResultSizeDataAccessException.class);
    assertThatThrownBy(books.save(new Book("Emma"))::block)
        .isInstanceOf(DuplicateKeyException.class);
    assertThatThrownBy(books.broken()::blockLast).isInstanceOf(BadSqlGrammarException.class);
    assertThatThrownBy(desk.lend(emma.number, "a")::block)
        .isInstanceOf(DataIntegrityViolationException.class);
    assertThat(books.findByNumber(emma.number).block().lent).isFalse();
    readers.save(reader("a", "Ann", true)).then(desk.lend(emma.number, "a")).block();
    assertThat(books.findByNumber(emma.number).block().lent).isTrue();
  }

  private static void finds(Flux<Book> found, Integer... pages) {
    assertThat(pages(found)).containsExactlyInAnyOrder(pages);
  }

  private static List<Integer> pages(Flux<Book> found) {
    return found.map(book -> book.pages).collectList().block();
  }

  private static Reader reader(String card, String name, boolean fresh) {
    Reader reader = new Reader();
    reader.card = card;
    reader.name = name;
    reader.fresh = fresh;
    return reader;
  }
}
