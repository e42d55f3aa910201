package dev.sluice.h2;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Upload;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.IsolationLevel;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/** One H2 connection. Each operation is one task on an H2 thread. */
final class H2Session implements Session {
  private static final Sql CURRENT_LEVEL =
      Sql.of(
          "SELECT ISOLATION_LEVEL FROM INFORMATION_SCHEMA.SESSIONS WHERE SESSION_ID = SESSION_ID()");

  private final Connection connection;
  private final AtomicStatements statements;

  /** Held while a task works, as H2 cannot close a session under a running statement. */
  private final Object working = new Object();

  private final Mono<Void> closing;
  private volatile @Nullable String usualLevel;
  private volatile boolean broken;

  H2Session(Connection connection) {
    this.connection = connection;
    this.statements = new AtomicStatements(connection);
    this.closing = run(() -> DriverLink.await(Session.physical(connection).close())).cache();
  }

  @Override
  public boolean inTransaction() {
    return statements.inTransaction();
  }

  /** Given a level, the driver would change the lock mode of the whole database instead. */
  @Override
  public Mono<Void> begin(@Nullable IsolationLevel isolation, boolean readOnly) {
    return run(
        () -> {
          if (isolation != null) {
            Link.Rows current = statements.query(CURRENT_LEVEL);
            usualLevel = current.next() ? (String) current.get(0, null) : null;
            current.close();
            setLevel(isolation.asSql());
          }
          DriverLink.await(connection.beginTransaction());
        });
  }

  @Override
  public Mono<Void> commit() {
    // What could not be undone, or was aborted, must not be stored.
    return Mono.fromRunnable(statements::requireUsable).then(end(connection::commitTransaction));
  }

  @Override
  public Mono<Void> rollback() {
    return end(connection::rollbackTransaction).doOnError(e -> broken = true);
  }

  @Override
  public Mono<Long> execute(Sql sql) {
    return call(() -> statements.execute(sql));
  }

  @Override
  public Cursor query(Sql sql, boolean interleaved, Consumer<Row> rows) {
    return new RowsCursor(() -> statements.query(sql), rows);
  }

  @Override
  public Cursor slices(Sql value, long offset, long length, Consumer<Row> rows) {
    return new RowsCursor(() -> new SliceRows(statements.query(value), offset, length), rows);
  }

  @Override
  public Upload upload() {
    return new SpooledUpload();
  }

  @Override
  public Mono<Void> interrupt() {
    return Mono.fromRunnable(statements::interrupt);
  }

  @Override
  public boolean isReusable() {
    return !broken && !statements.isGivenUp();
  }

  /** A running statement is failed, and the connection is closed once that has ended. */
  @Override
  public Mono<Void> abort() {
    return Mono.fromRunnable(statements::giveUp).then(closing);
  }

  private <T> Mono<T> call(Callable<@Nullable T> work) {
    return H2Threads.call(
        () -> {
          synchronized (working) {
            return work.call();
          }
        });
  }

  private Mono<Void> run(Runnable work) {
    return call(Executors.callable(work, null));
  }

  private Mono<Void> end(Supplier<Publisher<Void>> command) {
    return run(
        () -> {
          DriverLink.await(command.get());
          String level = usualLevel;
          if (level != null) {
            usualLevel = null;
            setLevel(level);
          }
        });
  }

  private void setLevel(String level) {
    statements.execute(
        Sql.of("SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL " + level));
  }

  private final class RowsCursor implements Cursor {
    private final Supplier<Link.Rows> query;
    private final Consumer<Row> consumer;
    private volatile Link.@Nullable Rows open;

    RowsCursor(Supplier<Link.Rows> query, Consumer<Row> consumer) {
      this.query = query;
      this.consumer = consumer;
    }

    @Override
    public Mono<Boolean> fetch(int count) {
      return call(
          () -> {
            Link.Rows rows = Objects.requireNonNullElseGet(open, query);
            open = rows;
            boolean more = false;
            try {
              more = read(rows, count);
              return more;
            } finally {
              if (!more) {
                rows.close();
              }
            }
          });
    }

    private boolean read(Link.Rows rows, int count) {
      for (int i = 0; i < count; i++) {
        if (!rows.next()) {
          return false;
        }
        consumer.accept(rows);
      }
      return true;
    }

    @Override
    public Mono<Void> close() {
      Link.Rows rows = open;
      return rows == null ? Mono.empty() : run(rows::close);
    }
  }
}
