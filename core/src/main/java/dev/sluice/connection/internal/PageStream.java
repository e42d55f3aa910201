package dev.sluice.connection.internal;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Turns {@link PageReader} into a stream of all pages but the last, which it keeps for after the
 * release.
 */
final class PageStream<R> {
  /**
   * Emits only on request, so that no page is read ahead: a subscriber that stops leaves none in
   * flight.
   */
  private static final Mono<Boolean> DEMAND = Mono.just(true).hide();

  private final Operation operation;
  private volatile List<R> last = List.of();
  private volatile long rows;

  PageStream(Operation operation) {
    this.operation = operation;
  }

  /**
   * Completes with no page at all if the first one shows that the result is not {@code suitable}.
   */
  Flux<List<R>> read(Scope scope, PageReader<R> pages, Predicate<PageReader<R>> suitable) {
    AtomicBoolean first = new AtomicBoolean(true);
    AtomicBoolean stopped = new AtomicBoolean();
    Mono<List<R>> next =
        DEMAND
            .flatMap(asked -> next(scope, pages))
            .mapNotNull(
                page -> {
                  boolean more = pages.hasMore();
                  if (!more) {
                    last = page;
                  }
                  stopped.set(!more || (first.getAndSet(false) && !suitable.test(pages)));
                  return stopped.get() ? null : page;
                });
    return closing(scope, pages, next.repeat(() -> !stopped.get()));
  }

  /** Reads one page, and leaves the result open if more may follow. */
  Mono<List<R>> next(Scope scope, PageReader<R> pages) {
    return scope
        .run(operation, session -> fetch(scope, pages))
        .map(
            more -> {
              List<R> page = pages.take();
              rows = pages.rows();
              return page;
            });
  }

  /** Closes the result once the work has ended, in whatever way. */
  <V> Flux<V> closing(Scope scope, PageReader<R> pages, Flux<V> work) {
    return Flux.usingWhen(
        Mono.just(pages),
        open -> work,
        open -> close(scope, open, CleanUps.CLOSE),
        (open, error) -> close(scope, open, CleanUps.DISCARD),
        open -> close(scope, open, CleanUps.DISCARD));
  }

  /** Cursors live in transactions. */
  Flux<List<R>> readInTransaction(Connections connections, Scope scope, PageReader<R> pages) {
    return connections.privately(scope, transaction -> read(transaction, pages, any -> true));
  }

  List<R> lastPage() {
    return last;
  }

  long rows() {
    return rows;
  }

  private Mono<Boolean> fetch(Scope scope, PageReader<R> pages) {
    scope.cleanUps.track(pages.cursor(), true);
    return pages.readPage().doOnNext(more -> scope.cleanUps.track(pages.cursor(), more));
  }

  private Mono<Void> close(Scope scope, PageReader<R> pages, Operation close) {
    return pages.hasMore()
        ? scope.always(close, () -> scope.cleanUps.close(pages.cursor()))
        : Mono.empty();
  }
}
