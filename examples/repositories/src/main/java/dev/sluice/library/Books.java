package dev.sluice.library;

import java.time.Instant;
import java.util.Collection;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.r2dbc.repository.Modifying;
import org.springframework.data.r2dbc.repository.Query;
import org.springframework.data.r2dbc.repository.R2dbcRepository;
import org.springframework.data.relational.core.sql.LockMode;
import org.springframework.data.relational.repository.Lock;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

interface Books extends R2dbcRepository<Book, Long>, Greeting {
  record Card(String title, int pages) {}

  record Tally(String author, long total) {}

  interface Byline {
    @Nullable String getAuthor();
  }

  Flux<Book> findByAuthor(@Nullable String author);

  Mono<Book> findOneByAuthor(String author);

  Flux<Book> findByTitle(Mono<String> title);

  Flux<Book> findByAuthorNot(String author);

  Flux<Book> findByAuthorIgnoreCase(String author);

  Flux<Book> findByAuthorIsNull();

  Flux<Book> findByAuthorIsNotNullAndLentFalse();

  Flux<Book> findByLentTrueOrPagesGreaterThan(int pages);

  Flux<Book> findByPagesGreaterThanEqualAndPagesLessThan(int low, int high);

  Flux<Book> findByPagesLessThanEqual(int pages);

  Flux<Book> findByPagesBetween(int low, int high);

  Flux<Book> findByAddedAfterAndAddedBefore(Instant from, Instant to);

  Flux<Book> findByPagesIn(Collection<Integer> pages);

  Flux<Book> findByTitleNotIn(String... titles);

  Flux<Book> findByTitleLike(String pattern);

  Flux<Book> findByTitleNotLike(String pattern);

  Flux<Book> findByTitleStartingWithIgnoreCase(String text);

  Flux<Book> findByTitleEndingWith(String text);

  Flux<Book> findByTitleContaining(String text);

  Flux<Book> findByTitleNotContaining(String text);

  Flux<Book> findByPlaceRoom(String room);

  Flux<Book> findTop2ByOrderByPagesDesc();

  Flux<Book> findAllBy(Pageable page);

  Flux<Book> findByLent(boolean lent, Sort sort, Limit limit);

  Flux<Card> findCardsByAuthorOrderByPages(String author);

  Flux<Byline> findDistinctByAuthorIsNotNullOrderByAuthor();

  <P> Mono<P> findByPages(int pages, Class<P> type);

  Mono<Long> countByAuthor(String author);

  Mono<Boolean> existsByAuthor(String author);

  Mono<Integer> deleteByAuthor(String author);

  @Lock(LockMode.PESSIMISTIC_WRITE)
  Mono<Book> findByNumber(long number);

  @Query("select * from \"VOLUME\" where pages in (:pages) and state <> ':pages'")
  Flux<Book> sized(Collection<Integer> pages);

  @Query("select \"HEADING\", pages from \"VOLUME\" where pages > $1")
  Flux<Book> sketches(int pages);

  @Query(
      "select author, count(*) total from \"VOLUME\" where author = :#{#book.author()} group by author")
  Mono<Tally> tally(Tally book);

  @Query("select author from \"VOLUME\" where pages = :pages")
  Mono<Byline> byline(int pages);

  @Query("select max(pages) from \"VOLUME\"")
  Mono<Integer> longest();

  @Query("select nothing from nowhere")
  Flux<Book> broken();

  @Modifying
  @Query("update \"VOLUME\" set state = :state where author = :author")
  Mono<Integer> mark(String author, String state);

  default Flux<Book> anonymous() {
    return findByAuthor(null);
  }
}
