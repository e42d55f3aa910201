package dev.sluice.postgresql;

import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Upload;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Mono;

/**
 * Collects a large value in a temporary table, from which the row's own statement joins it up. The
 * table goes with the transaction, so nothing is left behind even on a pooled server connection.
 */
final class TableUpload implements Upload {
  /** A value and its row must together stay under 1 GiB. */
  private static final long LIMIT = 1_000_000_000;

  private static final AtomicLong IDS = new AtomicLong();
  private static final Sql CREATE =
      Sql.of(
          "CREATE TEMPORARY TABLE IF NOT EXISTS sluice_upload (id bigint, n integer, piece bytea, PRIMARY KEY (id, n)) ON COMMIT DROP; ALTER TABLE pg_temp.sluice_upload ALTER piece SET STORAGE EXTERNAL");

  private final PostgresSession session;
  private final long id = IDS.incrementAndGet();
  private final AtomicInteger pieces = new AtomicInteger();

  TableUpload(PostgresSession session) {
    this.session = session;
  }

  /** The whole value of the upload whose id is the parameter {@code marker}. */
  static String content(String marker) {
    return "(SELECT string_agg(piece, ''::bytea ORDER BY n) FROM pg_temp.sluice_upload WHERE id = "
        + marker
        + ")";
  }

  long id() {
    return id;
  }

  @Override
  public long limit() {
    return LIMIT;
  }

  @Override
  public Mono<Void> append(byte[] piece) {
    int number = pieces.getAndIncrement();
    Mono<Long> insert =
        session.execute(
            new Sql(
                "INSERT INTO pg_temp.sluice_upload VALUES ($1, $2, $3)",
                List.of(
                    new Sql.Parameter(SqlType.of(Kind.BIGINT), id),
                    new Sql.Parameter(SqlType.of(Kind.INTEGER), number),
                    new Sql.Parameter(SqlType.of(Kind.BYTES), piece))));
    return (number == 0 ? session.execute(CREATE).then(insert) : insert).then();
  }

  @Override
  public Mono<Void> discard() {
    return Mono.empty();
  }
}
