package dev.sluice.read;

import dev.sluice.error.TooManyRowsException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The ways to take the rows of a query. Nothing runs before subscription, and each subscription
 * runs the query again.
 *
 * @param <R> what a row becomes
 */
public interface Results<R> {
  /** Every row, read a page at a time as demand allows. Cancelling stops the server's work. */
  Flux<R> all();

  /** The only row, or empty. A second one is a {@link TooManyRowsException}. */
  Mono<R> one();

  /** The first row, or empty. */
  Mono<R> first();

  /** The statement that {@link #all} runs, with markers for its values. It needs no connection. */
  String sql();
}
