package dev.sluice.library;

import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import reactor.core.publisher.Mono;

/** Lends books. */
@Service
class Desk {
  private final Books books;
  private final Loans loans;

  Desk(Books books, Loans loans) {
    this.books = books;
    this.loans = loans;
  }

  @Transactional
  Mono<Loan> lend(long number, String card) {
    return books
        .findByNumber(number)
        .doOnNext(book -> book.lent = true)
        .flatMap(books::save)
        .flatMap(book -> loans.save(new Loan(0, number, card, 0)));
  }
}
