package dev.sluice.postgresql;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import io.r2dbc.spi.R2dbcException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;

/** A result that waits on the server, so that the connection is free between fetches. */
final class DeclaredCursor implements Cursor {
  private final PostgresSession session;
  private final Sql sql;
  private final boolean outlivesCommit;
  private final Consumer<Row> consumer;
  private volatile int number = -1;
  private volatile String name = "";

  DeclaredCursor(PostgresSession session, Sql sql, boolean outlivesCommit, Consumer<Row> consumer) {
    this.session = session;
    this.sql = sql;
    this.outlivesCommit = outlivesCommit;
    this.consumer = consumer;
  }

  @Override
  public Mono<Boolean> fetch(int rows) {
    Mono<Boolean> fetch =
        Mono.defer(() -> session.rows(Sql.of("FETCH " + rows + " FROM " + name), consumer))
            .flatMap(count -> count == rows ? Mono.just(true) : close().thenReturn(false));
    return number >= 0 ? fetch : declare().then(fetch);
  }

  @Override
  public Mono<Void> close() {
    int closing = number;
    number = -1;
    return closing < 0
        ? Mono.empty()
        : session
            .execute(Sql.of("CLOSE " + name))
            .doOnSuccess(closed -> session.freeCursorNumber(closing))
            .then()
            // A transaction that has failed refuses this, and its rollback closes the cursor.
            .onErrorComplete(
                error ->
                    error instanceof R2dbcException server && "25P02".equals(server.getSqlState()));
  }

  private Mono<Long> declare() {
    int free = session.takeCursorNumber();
    boolean held = outlivesCommit || !session.inTransaction();
    // A pooler may pass a held cursor to another client, who must never find it under its own name.
    name =
        "sluice_"
            + (held
                ? Long.toHexString(ThreadLocalRandom.current().nextLong())
                : String.valueOf(free));
    String declare =
        "DECLARE " + name + " NO SCROLL CURSOR" + (held ? " WITH HOLD" : "") + " FOR " + sql.text();
    return session
        .execute(new Sql(declare, sql.parameters()))
        .doOnSuccess(declared -> number = free);
  }
}
