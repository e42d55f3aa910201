package dev.sluice.connection.internal;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import java.util.concurrent.atomic.AtomicBoolean;
import reactor.core.publisher.Mono;

/** Asks the database whether the open transaction has written. It runs within a scope's turn. */
record WriteCheck(Session session, Syntax syntax) {
  /** Empty if the database cannot tell. */
  Mono<Boolean> hasWritten() {
    return Mono.justOrEmpty(syntax.hasWritten())
        .flatMap(
            sql -> {
              PageReader<Boolean> answer =
                  new PageReader<>(
                      row -> Boolean.TRUE.equals(row.get(0, null)),
                      rows -> session.query(Sql.of(sql), false, rows));
              return answer.readAll().map(more -> answer.take().contains(true));
            });
  }

  /** Fails work that has written, as not every read-only scope is known to the database as one. */
  <R> Mono<R> refusing(Operation operation, Mono<R> work) {
    Mono<Boolean> refusal =
        hasWritten()
            .filter(written -> written)
            .flatMap(written -> Mono.error(Errors.readOnly(operation)));
    return hasWritten()
        .defaultIfEmpty(true)
        .flatMap(before -> before ? work : work.delayUntil(result -> refusal));
  }

  /** As above, for a result that is computed whole by its first fetch. */
  Cursor refusing(Operation operation, Cursor cursor) {
    AtomicBoolean started = new AtomicBoolean();
    return new Cursor() {
      @Override
      public Mono<Boolean> fetch(int rows) {
        Mono<Boolean> fetch = Mono.defer(() -> cursor.fetch(rows));
        return started.getAndSet(true) ? fetch : refusing(operation, fetch);
      }

      @Override
      public Mono<Void> close() {
        return cursor.close();
      }
    };
  }
}
