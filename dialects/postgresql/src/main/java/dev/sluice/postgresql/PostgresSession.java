package dev.sluice.postgresql;

import dev.sluice.dialect.Bulk;
import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Fault;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Upload;
import dev.sluice.dialect.Write;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.postgresql.cells.PostgresRow;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.IsolationLevel;
import io.r2dbc.spi.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One PostgreSQL connection. */
final class PostgresSession implements Session {
  /** Unpacks the value once, where a statement for each slice would unpack it again each time. */
  private static final String SLICES =
      "SELECT substring(x.d FROM i FOR 65536) FROM (SELECT substring(v.d FROM $%d FOR $%d) AS d FROM (%s) v(d) WHERE v.d IS NOT NULL OFFSET 0) x, generate_series(1, greatest(length(x.d), 1), 65536) i";

  /** No value is longer, and twice this still fits an int. */
  private static final int PAST_ANY_VALUE = (1 << 30) - 1;

  /** The driver does not wait for the server to pass a cancel request on. */
  private static final Duration CANCEL_DELIVERY = Duration.ofMillis(20);

  private final Connection connection;
  private final Syntax syntax;
  private final BitSet cursorsInUse = new BitSet(0);
  private volatile boolean reusable = true;

  PostgresSession(Connection connection, Syntax syntax) {
    this.connection = connection;
    this.syntax = syntax;
  }

  @Override
  public boolean inTransaction() {
    return !connection.isAutoCommit();
  }

  /** In SQL, as is the rollback: the driver skips both by a status that may be out of date. */
  @Override
  public Mono<Void> begin(@Nullable IsolationLevel isolation, boolean readOnly) {
    return execute(
            Sql.of(
                "BEGIN"
                    + (isolation == null ? "" : " ISOLATION LEVEL " + isolation.asSql())
                    + (readOnly ? " READ ONLY" : "")))
        .then();
  }

  @Override
  public Mono<Void> commit() {
    return Mono.fromDirect(connection.commitTransaction()).doOnError(this::note);
  }

  @Override
  public Mono<Void> rollback() {
    return execute(Sql.of("ROLLBACK")).then();
  }

  @Override
  public Mono<Long> execute(Sql sql) {
    return results(sql)
        .concatMapDelayError(Result::getRowsUpdated)
        .reduce(0L, Long::sum)
        .doOnError(this::note);
  }

  @Override
  public Cursor query(Sql sql, boolean interleaved, Consumer<Row> rows) {
    return interleaved
        ? new DeclaredCursor(this, sql, false, rows)
        : new StreamedCursor(this, prepared(sql), rows);
  }

  @Override
  public Cursor heldQuery(Sql sql, Consumer<Row> rows) {
    return new DeclaredCursor(this, sql, true, rows);
  }

  @Override
  public Cursor slices(Sql value, long offset, long length, Consumer<Row> rows) {
    List<Sql.Parameter> parameters = new ArrayList<>(value.parameters());
    parameters.add(
        new Sql.Parameter(SqlType.of(Kind.INTEGER), (int) Math.min(offset, PAST_ANY_VALUE) + 1));
    parameters.add(
        new Sql.Parameter(SqlType.of(Kind.INTEGER), (int) Math.min(length, PAST_ANY_VALUE)));
    return query(
        new Sql(
            SLICES.formatted(parameters.size() - 1, parameters.size(), value.text()), parameters),
        true,
        rows);
  }

  @Override
  public Upload upload() {
    return new TableUpload(this);
  }

  @Override
  public Mono<Bulk> bulk(Write write) {
    return PostgresBulk.of(this, syntax, write);
  }

  @Override
  public Mono<Target> target(Write write) {
    return PostgresTarget.of(this, write);
  }

  /** The request names only the connection, so that is not used for anyone else afterwards. */
  @Override
  public Mono<Void> interrupt() {
    return Mono.justOrEmpty(driver())
        .flatMap(
            driver -> {
              reusable = false;
              return driver.cancelRequest().then(Mono.delay(CANCEL_DELIVERY)).then();
            });
  }

  @Override
  public boolean isReusable() {
    return reusable;
  }

  @Override
  public Mono<Void> abort() {
    Connection physical = Session.physical(connection);
    // A wrapper that shows nothing beneath it may be a pool's, whose close would pass it on.
    return driver().isEmpty() && physical.equals(connection)
        ? Mono.empty()
        : Mono.defer(() -> Mono.fromDirect(physical.close()));
  }

  /**
   * Runs a query, and signals once for each row that it hands to the consumer. Here and in {@link
   * #execute}, an error waits until the server is ready, which is when the driver learns whether a
   * transaction is open.
   */
  Flux<Boolean> rows(Sql sql, Consumer<Row> consumer) {
    return results(sql)
        .concatMapDelayError(
            result -> {
              PostgresRow row = new PostgresRow();
              Publisher<Boolean> handed =
                  result.map(
                      (cells, metadata) -> {
                        consumer.accept(row.at(cells));
                        return true;
                      });
              return Flux.from(handed).doFinally(signal -> row.release());
            })
        .doOnError(this::note);
  }

  /** Names are used again, as each one makes another prepared statement. */
  synchronized int takeCursorNumber() {
    int number = cursorsInUse.nextClearBit(0);
    cursorsInUse.set(number);
    return number;
  }

  synchronized void freeCursorNumber(int number) {
    cursorsInUse.clear(number);
  }

  /** A pool learns only later that a socket has closed. */
  void note(Throwable error) {
    if (PostgresFaults.classify(error).type() == Fault.Type.CONNECTION_LOST) {
      reusable = false;
    }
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

  private Flux<Result> results(Sql sql) {
    return Flux.defer(() -> Flux.<Result>from(Bindings.statement(connection, sql).execute()));
  }

  /** Empty beneath a wrapper that cannot be unwrapped, which rules out COPY and cancelling. */
  Optional<PostgresqlConnection> driver() {
    return Session.physical(connection) instanceof PostgresqlConnection driver
        ? Optional.of(driver)
        : Optional.empty();
  }
}
