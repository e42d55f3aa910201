package dev.sluice.connection.internal;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Sql;
import dev.sluice.error.StoredButUnreadException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One run of a select that calls a function which might write. Wherever its result can be cut short
 * without a rollback, the database computes all of it first, so that no write is done in part.
 */
final class DoubtfulSelect<R, V> {
  private record Start<R>(List<R> page, boolean written) {}

  private final Statements statements;
  private final Connections connections;
  private final Operation operation;
  private final Sql sql;
  private final Function<Row, R> reader;
  private final Function<Flux<R>, Flux<V>> finish;
  private final boolean readOnly;
  private final PageStream<R> paging;

  /** The values that wait for the commit, as a subscriber may take what it came for and leave. */
  private final List<V> withheld = new ArrayList<>();

  DoubtfulSelect(
      Statements statements,
      Operation operation,
      Sql sql,
      Function<Row, R> reader,
      Function<Flux<R>, Flux<V>> finish,
      boolean readOnly) {
    this.statements = statements;
    this.connections = statements.connections();
    this.operation = operation;
    this.sql = sql;
    this.reader = reader;
    this.finish = finish;
    this.readOnly = readOnly;
    this.paging = new PageStream<>(operation);
  }

  /** With {@code single}, no subscriber runs before the end, and not every row need be read. */
  Flux<V> run(boolean single) {
    return connections
        .use(
            scope -> {
              if (scope.state() == Scope.State.OURS) {
                return joining(scope);
              }
              return single || scope.exclusive
                  ? connections.privately(scope, own -> alone(own, single || readOnly))
                  : sharing(scope);
            })
        .concatWith(Flux.defer(() -> Flux.fromIterable(withheld)));
  }

  /** In a transaction of its own, which an error or a cancellation rolls back. */
  private Flux<V> alone(Scope own, boolean atOnce) {
    PageReader<R> pages = open(own.session, atOnce, false);
    return values(observed(paging.read(own, pages, any -> true)))
        .filter(value -> pages.hasMore() || !withheld.add(value));
  }

  /** In an open transaction, which an error dooms unless nothing has been written. */
  private Flux<V> joining(Scope scope) {
    return values(observed(paging.read(scope, open(scope.session, true, false), any -> true)))
        .onErrorResume(
            error ->
                mayHaveWritten(scope)
                    .onErrorReturn(true)
                    .filter(written -> written)
                    .doOnNext(written -> scope.doom(error))
                    .then(Mono.error(error)));
  }

  /**
   * On the caller's connection, where other statements wait for as long as the select can be
   * undone. So a long result is committed after its first page.
   */
  private Flux<V> sharing(Scope scope) {
    PageReader<R> pages = open(scope.session, true, true);
    Flux<V> values =
        connections
            .privately(scope, own -> firstPage(own, pages).flux())
            .singleOrEmpty()
            .flatMapMany(first -> rest(scope, pages, first));
    return observed(paging.closing(scope, pages, values));
  }

  /** The start of a long result. A short one is finished here, where it can still be undone. */
  private Mono<Start<R>> firstPage(Scope own, PageReader<R> pages) {
    return paging
        .next(own, pages)
        .flatMap(
            page -> {
              if (!pages.hasMore()) {
                return finish
                    .apply(Flux.fromIterable(page))
                    .doOnNext(withheld::add)
                    .then(Mono.empty());
              }
              own.cleanUps.keepResults();
              return mayHaveWritten(own).map(written -> new Start<>(page, written));
            });
  }

  private Flux<V> rest(Scope scope, PageReader<R> pages, Start<R> start) {
    return values(paging.read(scope, pages, any -> true).startWith(List.of(start.page)))
        .onErrorMap(
            error -> start.written,
            error ->
                new StoredButUnreadException(
                    "Whatever the SQL wrote is stored, so do not repeat it, but its result is an error; see the cause.",
                    error));
  }

  private Flux<V> values(Flux<List<R>> pages) {
    Flux<R> rows =
        pages.concatWith(Mono.fromSupplier(paging::lastPage)).concatMapIterable(page -> page, 1);
    return connections.unlessStalled(finish.apply(rows));
  }

  private PageReader<R> open(Session session, boolean atOnce, boolean held) {
    // The text may end in a comment.
    Sql select =
        atOnce
            ? new Sql(
                connections.dialect().syntax().lockingAtOnce(sql.text() + "\n"), sql.parameters())
            : sql;
    return new PageReader<>(
        reader,
        rows -> {
          Cursor cursor =
              held ? session.heldQuery(select, rows) : session.query(select, true, rows);
          return readOnly ? check(session).refusing(operation, cursor) : cursor;
        });
  }

  private Mono<Boolean> mayHaveWritten(Scope scope) {
    return scope.run(operation, session -> check(session).hasWritten().defaultIfEmpty(true));
  }

  private WriteCheck check(Session session) {
    return new WriteCheck(session, connections.dialect().syntax());
  }

  private <T> Flux<T> observed(Flux<T> statement) {
    return statements.observed(operation, sql.text(), paging::rows, statement);
  }
}
