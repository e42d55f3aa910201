package dev.sluice.postgresql.wire;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import io.netty.buffer.ByteBuf;
import java.util.Optional;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;

/** One of the two ways to send a session's statements: directly, or through the driver. */
public interface Link {
  boolean inTransaction();

  /** As {@link dev.sluice.dialect.Session#isOpen}. */
  boolean isOpen();

  /** Has the next statement take this one along, and gives whether it can. */
  boolean beginWithNext(String begin);

  Mono<Void> commit();

  Mono<Void> rollback();

  /** Runs a statement or a script, and emits how many rows it changed. */
  Mono<Long> execute(Sql sql);

  /** A result that keeps the connection busy until its end. */
  Cursor stream(Sql sql, Consumer<Row> rows);

  /** A result of the open transaction that leaves the connection free between fetches. */
  Optional<Cursor> portal(Sql sql, Consumer<Row> rows);

  /** Runs a COPY with all of its data, which is on the heap. */
  Mono<Long> copy(String sql, ByteBuf data);

  /** Tells it that the names in its statements may now mean other tables. */
  void searchPathChanged();
}
