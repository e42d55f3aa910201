package dev.sluice.h2;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Upload;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.IsolationLevel;
import java.util.Objects;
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
  private final Link link;
  private volatile @Nullable String usualLevel;
  private volatile boolean broken;

  H2Session(Connection connection) {
    this.connection = connection;
    this.link = EngineLink.beneath(connection).orElseGet(() -> new DriverLink(connection));
  }

  @Override
  public boolean inTransaction() {
    return !connection.isAutoCommit();
  }

  /** Given a level, the driver would change the lock mode of the whole database instead. */
  @Override
  public Mono<Void> begin(@Nullable IsolationLevel isolation, boolean readOnly) {
    return H2Threads.run(
        () -> {
          if (isolation != null) {
            Link.Rows current = link.query(CURRENT_LEVEL);
            usualLevel = current.next() ? (String) current.get(0, null) : null;
            current.close();
            setLevel(isolation.asSql());
          }
          DriverLink.await(connection.beginTransaction());
        });
  }

  @Override
  public Mono<Void> commit() {
    return end(connection::commitTransaction);
  }

  @Override
  public Mono<Void> rollback() {
    return end(connection::rollbackTransaction).doOnError(e -> broken = true);
  }

  @Override
  public Mono<Long> execute(Sql sql) {
    return H2Threads.call(() -> link.execute(sql));
  }

  @Override
  public Cursor query(Sql sql, boolean interleaved, Consumer<Row> rows) {
    return new RowsCursor(() -> link.query(sql), rows);
  }

  @Override
  public Cursor slices(Sql value, long offset, long length, Consumer<Row> rows) {
    return new RowsCursor(() -> new SliceRows(link.query(value), offset, length), rows);
  }

  @Override
  public Upload upload() {
    return new SpooledUpload();
  }

  @Override
  public Mono<Void> interrupt() {
    return Mono.fromRunnable(link::interrupt);
  }

  @Override
  public boolean isReusable() {
    return !broken;
  }

  /**
   * An embedded engine is never out of reach, so only a connection that could not roll back is
   * closed.
   */
  @Override
  public Mono<Void> abort() {
    return broken
        ? H2Threads.run(() -> DriverLink.await(Session.physical(connection).close()))
        : Mono.empty();
  }

  private Mono<Void> end(Supplier<Publisher<Void>> command) {
    return H2Threads.run(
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
    link.execute(Sql.of("SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL " + level));
  }

  private static final class RowsCursor implements Cursor {
    private final Supplier<Link.Rows> query;
    private final Consumer<Row> consumer;
    private volatile Link.@Nullable Rows open;

    RowsCursor(Supplier<Link.Rows> query, Consumer<Row> consumer) {
      this.query = query;
      this.consumer = consumer;
    }

    @Override
    public Mono<Boolean> fetch(int count) {
      return H2Threads.call(
          () -> {
            Link.Rows rows = Objects.requireNonNullElseGet(open, query);
            open = rows;
            for (int i = 0; i < count; i++) {
              if (!rows.next()) {
                rows.close();
                return false;
              }
              consumer.accept(rows);
            }
            return true;
          });
    }

    @Override
    public Mono<Void> close() {
      Link.Rows rows = open;
      return rows == null ? Mono.empty() : H2Threads.run(rows::close);
    }
  }
}
