package dev.sluice.connection.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.connection.StatementListener;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Sql;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import io.r2dbc.spi.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.Logger;
import reactor.util.Loggers;
import reactor.util.context.ContextView;

/**
 * Runs statements for the reader and the writer, each on the connection that its context calls for.
 */
public final class Statements {
  private static final Logger LOG = Loggers.getLogger(Statements.class);

  private final Connections connections;
  private final List<StatementListener> listeners;
  private final StatementLog log;

  public Statements(Connections connections, List<StatementListener> listeners, StatementLog log) {
    this.connections = connections;
    this.listeners = listeners;
    this.log = log;
  }

  public Connections connections() {
    return connections;
  }

  public Dialect dialect() {
    return connections.dialect();
  }

  /** The same database through a connection that the caller owns. */
  public Statements on(Connection connection) {
    return new Statements(connections.on(connection), listeners, log);
  }

  /** Runs a statement, and emits how many rows it changed. */
  public Mono<Long> execute(Operation operation, Sql sql) {
    return execute(operation, sql.text(), session -> session.execute(sql));
  }

  /** Runs an operation of the session that counts as the statement {@code sql}. */
  public Mono<Long> execute(Operation operation, String sql, Function<Session, Mono<Long>> action) {
    return once(
        operation,
        scope ->
            observed(
                operation,
                sql,
                count -> count,
                scope.run(operation, action).doOnNext(count -> requireEnded(scope, sql))));
  }

  /** Runs an operation of the session that no listener need hear of. */
  public <R> Mono<R> runUnobserved(Operation operation, Function<Session, Mono<R>> action) {
    return once(operation, scope -> scope.run(operation, action));
  }

  /** Reads a result that is known to be small, to its end. */
  public <R> Mono<List<R>> list(Operation operation, Sql sql, Function<Row, R> reader) {
    return list(operation, () -> sql, reader);
  }

  /** As {@link #list}, for a read of a few rows, which may be pipelined with other callers'. */
  public <R> Mono<List<R>> few(Operation operation, Sql sql, Function<Row, R> reader) {
    return Mono.deferContextual(
        context -> {
          Pipelines pipelines = connections.pipelines(context);
          return pipelines == null
              ? once(operation, context, scope -> readAll(scope, operation, sql, reader))
              : observed(
                  operation,
                  sql.text(),
                  List::size,
                  pipelines.run(
                      operation,
                      session -> {
                        PageReader<R> pages = wholeResult(session, sql, reader);
                        return pages.readAll().map(more -> pages.take());
                      }));
        });
  }

  /** As {@link #list}, for a statement that is settled only once there is a connection for it. */
  public <R> Mono<List<R>> list(
      Operation operation, Supplier<Sql> statement, Function<Row, R> reader) {
    return once(operation, scope -> readAll(scope, operation, statement.get(), reader));
  }

  /**
   * Streams a result of any size as pages, each read when it is asked for.
   *
   * @param repeatable whether the statement may be started again before anything has been emitted
   */
  public <R> Flux<R> stream(
      Operation operation, Sql sql, boolean repeatable, Function<Row, R> reader) {
    return paged(
        operation,
        sql,
        (scope, paging) -> {
          PageReader<R> interleaved =
              new PageReader<>(reader, rows -> scope.session.query(sql, true, rows));
          if (!scope.exclusive || scope.state() != Scope.State.AUTOCOMMIT) {
            return paging.read(scope, interleaved, pages -> true);
          }
          PageReader<R> direct =
              new PageReader<>(reader, rows -> scope.session.query(sql, false, rows));
          boolean restarts =
              repeatable && dialect().capabilities().contains(Dialect.Capability.STREAMED_RESULTS);
          return paging
              .read(scope, direct, pages -> !restarts || !pages.isWide())
              .concatWith(
                  Flux.defer(
                      () ->
                          direct.hasMore()
                              ? paging.readInTransaction(connections, scope, interleaved)
                              : Flux.empty()));
        });
  }

  /**
   * Streams what {@code finish} makes of the rows of a select that might write.
   *
   * @param single whether {@code finish} gives at most one value, which the caller keeps until the
   *     end
   */
  public <R, V> Flux<V> streamDoubtful(
      Operation read,
      Sql sql,
      Function<Row, R> reader,
      Function<Flux<R>, Flux<V>> finish,
      boolean single) {
    return Flux.deferContextual(
        context ->
            new DoubtfulSelect<>(this, read, sql, reader, finish, connections.isReadOnly(context))
                .run(single));
  }

  /** Runs a select that might write, which a read-only scope refuses only if it does. */
  public Mono<Long> executeDoubtful(Operation read, Sql sql) {
    Function<Session, Mono<Long>> checked =
        session ->
            new WriteCheck(session, dialect().syntax())
                .refusing(read, Mono.defer(() -> session.execute(sql)));
    return connections
        .atomic(
            Mono.deferContextual(
                context ->
                    connections.isReadOnly(context)
                        ? execute(read, sql.text(), checked)
                        : execute(read, sql)))
        .single();
  }

  /** Streams a range of a large value, as {@link Session#slices} describes. */
  public Flux<byte[]> slices(Operation operation, Sql value, long offset, long length) {
    SqlType bytes = SqlType.of(Kind.BYTES);
    return paged(
        operation,
        value,
        (scope, paging) -> {
          PageReader<byte[]> pages =
              new PageReader<>(
                  row -> (byte[]) requireNonNull(row.get(0, bytes)),
                  rows -> scope.session.slices(value, offset, length, rows));
          return scope.exclusive && scope.state() == Scope.State.AUTOCOMMIT
              ? paging.readInTransaction(connections, scope, pages)
              : paging.read(scope, pages, any -> true);
        });
  }

  /**
   * The last page follows the release, so a result of one page never holds a connection for its
   * reader.
   */
  private <R> Flux<R> paged(
      Operation operation, Sql sql, BiFunction<Scope, PageStream<R>, Flux<List<R>>> read) {
    return Flux.deferContextual(
        context -> {
          PageStream<R> paging = new PageStream<>(operation);
          Function<Scope, Flux<List<R>>> pages =
              scope ->
                  observed(
                      operation,
                      sql.text(),
                      paging::rows,
                      connections.unlessStalled(read.apply(scope, paging)));
          return connections
              .use(connections.admitted(operation, context, pages))
              .concatWith(Mono.fromSupplier(paging::lastPage))
              .concatMapIterable(page -> page, 1);
        });
  }

  /** The release rolls back what a script has left open, so its caller must not hear of success. */
  private static void requireEnded(Scope scope, String sql) {
    if (scope.exclusive
        && scope.state() == Scope.State.AUTOCOMMIT
        && scope.session.inTransaction()
        && sql.contains(";")) {
      throw new SluiceException(
          "The SQL began a transaction and did not end it, so it is rolled back. End it with commit, or use inTransaction.");
    }
  }

  private <R> Mono<List<R>> readAll(
      Scope scope, Operation operation, Sql sql, Function<Row, R> reader) {
    PageReader<R> pages = wholeResult(scope.session, sql, reader);
    return observed(
        operation,
        sql.text(),
        List::size,
        scope.run(operation, session -> pages.readAll()).map(more -> pages.take()));
  }

  private static <R> PageReader<R> wholeResult(Session session, Sql sql, Function<Row, R> reader) {
    return new PageReader<>(reader, rows -> session.query(sql, false, rows));
  }

  private <R> Mono<R> once(Operation operation, Function<Scope, Mono<R>> work) {
    return Mono.deferContextual(context -> once(operation, context, work));
  }

  private <R> Mono<R> once(
      Operation operation, ContextView context, Function<Scope, Mono<R>> work) {
    return connections.useOnce(context, connections.admitted(operation, context, work));
  }

  private <R> Mono<R> observed(
      Operation operation, String sql, ToLongFunction<R> count, Mono<R> statement) {
    if (!isObserved()) {
      return statement;
    }
    AtomicLong rows = new AtomicLong();
    Flux<R> counted = statement.doOnNext(result -> rows.set(count.applyAsLong(result))).flux();
    return observed(operation, sql, rows::get, counted).single();
  }

  <R> Flux<R> observed(Operation operation, String sql, LongSupplier rows, Flux<R> statement) {
    if (!isObserved()) {
      return statement;
    }
    return Flux.deferContextual(
        context -> {
          List<StatementListener> hearers = started(operation.family(), sql, context);
          long start = System.nanoTime();
          AtomicBoolean told = new AtomicBoolean();
          BiConsumer<StatementListener.Outcome, @Nullable Throwable> ended =
              (outcome, error) -> {
                if (!told.getAndSet(true)) {
                  tell(
                      hearers,
                      new StatementListener.Event(
                          operation.family(),
                          sql,
                          rows.getAsLong(),
                          Duration.ofNanos(System.nanoTime() - start),
                          outcome,
                          error,
                          context));
                }
              };
          return statement
              .doOnComplete(() -> ended.accept(StatementListener.Outcome.SUCCESS, null))
              .doOnError(error -> ended.accept(StatementListener.Outcome.ERROR, error))
              .doOnCancel(() -> ended.accept(StatementListener.Outcome.CANCELLED, null));
        });
  }

  private boolean isObserved() {
    return !listeners.isEmpty() || log.isOn();
  }

  private List<StatementListener> started(String operation, String sql, ContextView context) {
    List<StatementListener> hearers = new ArrayList<>(listeners.size() + 1);
    hearers.add(log);
    for (StatementListener listener : listeners) {
      try {
        hearers.add(listener.onStart(operation, sql, context));
      } catch (Throwable e) {
        LOG.warn("A statement listener failed.", e);
      }
    }
    return hearers;
  }

  private static void tell(List<StatementListener> hearers, StatementListener.Event event) {
    for (StatementListener listener : hearers) {
      try {
        listener.onStatement(event);
      } catch (Throwable e) {
        LOG.warn("A statement listener failed.", e);
      }
    }
  }
}
