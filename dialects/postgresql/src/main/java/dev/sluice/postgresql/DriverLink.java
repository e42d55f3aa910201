package dev.sluice.postgresql;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.postgresql.cells.PostgresRow;
import dev.sluice.postgresql.wire.Link;
import dev.sluice.postgresql.wire.SchemaVersion;
import io.netty.buffer.ByteBuf;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.R2dbcException;
import io.r2dbc.spi.Result;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Sends statements through the R2DBC interfaces, so that a caller's own wrapper sees each one. */
final class DriverLink implements Link {
  private static final int REMEMBERED = 2048;

  /** The texts that have been prepared and have worked, on any connection. */
  private static final Set<String> WORKED = ConcurrentHashMap.newKeySet();

  private final Connection connection;
  private final PostgresSession session;
  private volatile boolean failed;

  DriverLink(Connection connection, PostgresSession session) {
    this.connection = connection;
    this.session = session;
  }

  @Override
  public boolean inTransaction() {
    return !connection.isAutoCommit();
  }

  /** Only the pool can ask the driver that. */
  @Override
  public boolean isOpen() {
    return false;
  }

  @Override
  public boolean beginWithNext(String begin) {
    return false;
  }

  @Override
  public Mono<Void> commit() {
    return Mono.fromDirect(connection.commitTransaction());
  }

  /** In SQL, as is the begin: the driver skips both by a status that may be out of date. */
  @Override
  public Mono<Void> rollback() {
    return execute(Sql.of("ROLLBACK")).then();
  }

  @Override
  public Mono<Long> execute(Sql sql) {
    return results(sql, Result::getRowsUpdated).reduce(0L, Long::sum);
  }

  @Override
  public Cursor stream(Sql sql, Consumer<Row> rows) {
    return new StreamedCursor(session, consumer -> rows(prepared(sql), consumer), rows);
  }

  @Override
  public Optional<Cursor> portal(Sql sql, Consumer<Row> rows) {
    return Optional.empty();
  }

  /**
   * The data is one message. The server answers only when it has all of it, so an error never finds
   * the driver with data still to send, where it would free a buffer early and lose the connection.
   */
  @Override
  public Mono<Long> copy(String sql, ByteBuf data) {
    return Mono.defer(() -> session.driver().orElseThrow().copyIn(sql).from(data).build())
        .defaultIfEmpty(0L);
  }

  /** A statement that then fails raises the schema's version. */
  @Override
  public void searchPathChanged() {}

  private Flux<Boolean> rows(Sql sql, Consumer<Row> consumer) {
    return results(
        sql,
        result -> {
          PostgresRow row = new PostgresRow();
          Publisher<Boolean> handed =
              result.map(
                  (cells, metadata) -> {
                    consumer.accept(row.at(cells));
                    return true;
                  });
          return Flux.from(handed).doFinally(signal -> row.release());
        });
  }

  /**
   * An error waits until the server is ready, which is when the driver learns the transaction's
   * state.
   */
  private <R> Flux<R> results(Sql sql, Function<Result, Publisher<R>> read) {
    return session
        .onItsThread(
            Flux.defer(
                    () ->
                        Flux.<Result>from(
                            DriverParameters.statement(connection, versioned(sql)).execute()))
                .concatMapDelayError(read))
        .doOnComplete(() -> noteWorked(sql))
        .onErrorMap(error -> explained(sql, error));
  }

  /**
   * The driver parses a stale statement again within the transaction that it has just failed. Other
   * errors may as well be the statement's own, and are stale only if it has worked before.
   */
  private Throwable explained(Sql sql, Throwable error) {
    boolean reparsed =
        !failed && error instanceof R2dbcException server && "25P02".equals(server.getSqlState());
    failed = true;
    if ((reparsed || SchemaVersion.mayBeStale(error)) && WORKED.remove(sql.text())) {
      SchemaVersion.raise();
      return new SchemaVersion.StaleStatementException(error);
    }
    return error;
  }

  private void noteWorked(Sql sql) {
    failed = false;
    if (!sql.parameters().isEmpty() && !WORKED.contains(sql.text())) {
      if (WORKED.size() >= REMEMBERED) {
        WORKED.clear();
      }
      WORKED.add(sql.text());
    }
  }

  /** The driver's cache goes by the text, and cannot be emptied. */
  private static Sql versioned(Sql sql) {
    long version = SchemaVersion.current();
    return version == 0 || sql.parameters().isEmpty()
        ? sql
        : new Sql(sql.text() + "\n-- " + version, sql.parameters());
  }

  /**
   * The driver prepares a statement, and honours forceBinary, only if it has a parameter. So
   * Sluice's own selects get one that the planner drops; a caller's are left alone, as each text
   * would stay prepared.
   */
  private static Sql prepared(Sql query) {
    boolean own =
        query.parameters().isEmpty()
            && query.text().startsWith("SELECT t.\"")
            && !query.text().contains(";");
    return own
        ? new Sql(
            "WITH unused AS (SELECT $1) " + query.text(),
            List.of(new Sql.Parameter(SqlType.of(Kind.INTEGER), 0)))
        : query;
  }
}
