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
import dev.sluice.postgresql.wire.DirectLink;
import dev.sluice.postgresql.wire.Link;
import dev.sluice.postgresql.wire.SchemaVersion;
import io.netty.buffer.ByteBuf;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.IsolationLevel;
import io.r2dbc.spi.Wrapped;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** One PostgreSQL connection. */
final class PostgresSession implements Session {
  /** Unpacks the value once, where a statement for each slice would unpack it again each time. */
  private static final String SLICES =
      "SELECT substring(x.d FROM i FOR 65536) FROM (SELECT substring(v.d FROM $%d FOR $%d) AS d FROM (%s) v(d) WHERE v.d IS NOT NULL OFFSET 0) x, generate_series(1, greatest(length(x.d), 1), 65536) i";

  /** No value is longer, and twice this still fits an int. */
  private static final int PAST_ANY_VALUE = (1 << 30) - 1;

  /** The driver does not wait for the server to pass a cancel request on. */
  private static final Duration CANCEL_DELIVERY = Duration.ofMillis(20);

  private static final String SEARCH_PATH = "search_path";
  private static final Pattern ALTERS =
      Pattern.compile("(?i)(?:^|;)\\s*(?:alter(?! table pg_temp)|drop|deallocate|discard)\\b");

  private final Connection connection;
  private final Syntax syntax;
  private final Link link;
  private final BitSet cursorsInUse = new BitSet(0);
  private volatile boolean reusable = true;
  private volatile boolean alteredSchema;
  private volatile boolean changedPath;

  PostgresSession(Connection connection, Syntax syntax) {
    this.connection = connection;
    this.syntax = syntax;
    this.link =
        DirectLink.beneath(connection, DriverParameters::values)
            .orElseGet(() -> new DriverLink(connection, this));
  }

  @Override
  public boolean inTransaction() {
    return link.inTransaction();
  }

  @Override
  public Mono<Void> begin(@Nullable IsolationLevel isolation, boolean readOnly) {
    return execute(Sql.of(beginning(isolation, readOnly))).then();
  }

  @Override
  public Mono<Void> beginLazily(@Nullable IsolationLevel isolation, boolean readOnly) {
    return link.beginWithNext(beginning(isolation, readOnly))
        ? Mono.empty()
        : begin(isolation, readOnly);
  }

  @Override
  public Mono<Void> commit() {
    return ending(link.commit());
  }

  @Override
  public Mono<Void> rollback() {
    return ending(link.rollback());
  }

  @Override
  public Mono<Long> execute(Sql sql) {
    Mono<Long> count = link.execute(sql).doOnError(this::note);
    return changesMeanings(sql) ? count.doOnTerminate(this::distrustStatements) : count;
  }

  @Override
  public Cursor query(Sql sql, boolean interleaved, Consumer<Row> rows) {
    if (changesMeanings(sql)) {
      distrustStatements();
    }
    return interleaved
        ? new InterleavedCursor(
            () ->
                (inTransaction() ? link.portal(sql, rows) : Optional.<Cursor>empty())
                    .orElseGet(() -> new DeclaredCursor(this, sql, false, rows)))
        : link.stream(sql, rows);
  }

  @Override
  public boolean pipelines() {
    return link instanceof DirectLink;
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
  public boolean isOpen() {
    return link.isOpen();
  }

  @Override
  public Mono<Void> abort() {
    Connection physical = Session.physical(connection);
    // A wrapper that shows nothing beneath it may be a pool's, whose close would pass it on.
    return driver().isEmpty() && physical.equals(connection)
        ? Mono.empty()
        : onItsThread(Flux.defer(physical::close)).then();
  }

  /** Runs a query to its end, and emits how many rows it handed to the consumer. */
  Mono<Long> rows(Sql sql, Consumer<Row> consumer) {
    return Mono.defer(
            () -> {
              AtomicLong count = new AtomicLong();
              return link.stream(sql, consumer.andThen(row -> count.incrementAndGet()))
                  .fetch(Integer.MAX_VALUE)
                  .map(more -> count.get());
            })
        .doOnError(this::note);
  }

  /** Runs a COPY with all of its data. */
  Mono<Long> copy(String sql, ByteBuf data) {
    return link.copy(sql, data).doOnError(this::note);
  }

  /**
   * Has the driver's work asked for on the connection's own thread, and its failure told only when
   * the driver is done with it. The driver's queue of replies takes one reader: if another thread
   * draws on it or closes the connection while that thread empties it, both can spin for ever.
   */
  <R> Flux<R> onItsThread(Flux<R> work) {
    Scheduler thread =
        Session.physical(connection) instanceof Wrapped<?> driver
            ? driver.unwrap(Scheduler.class)
            : null;
    return thread == null
        ? work
        : work.subscribeOn(thread).onErrorResume(error -> Mono.<R>error(error).subscribeOn(thread));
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

  /** Whether it may change what the names in prepared statements stand for. */
  private boolean changesMeanings(Sql sql) {
    boolean alters = sql.parameters().isEmpty() && ALTERS.matcher(sql.text()).find();
    boolean moves = namesSearchPath(sql.text());
    alteredSchema |= alters;
    changedPath |= moves;
    return alters || moves;
  }

  private static boolean namesSearchPath(String sql) {
    for (int at = sql.indexOf('_'); at >= 0; at = sql.indexOf('_', at + 1)) {
      if (sql.regionMatches(true, at - "search".length(), SEARCH_PATH, 0, SEARCH_PATH.length())) {
        return true;
      }
    }
    return false;
  }

  private void distrustStatements() {
    if (alteredSchema) {
      SchemaVersion.raise();
    }
    if (changedPath) {
      link.searchPathChanged();
    }
  }

  /** Others see a change only once it is committed, and a rollback undoes it. */
  private Mono<Void> ending(Mono<Void> command) {
    Mono<Void> noted = command.doOnError(this::note);
    return alteredSchema || changedPath ? noted.doOnTerminate(this::distrustStatements) : noted;
  }

  private static String beginning(@Nullable IsolationLevel isolation, boolean readOnly) {
    return "BEGIN"
        + (isolation == null ? "" : " ISOLATION LEVEL " + isolation.asSql())
        + (readOnly ? " READ ONLY" : "");
  }

  /** Empty beneath a wrapper that cannot be unwrapped, which rules out COPY and cancelling. */
  Optional<PostgresqlConnection> driver() {
    return Session.physical(connection) instanceof PostgresqlConnection driver
        ? Optional.of(driver)
        : Optional.empty();
  }
}
