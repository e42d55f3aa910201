package dev.sluice.postgresql.wire;

import io.r2dbc.spi.R2dbcException;
import io.r2dbc.spi.R2dbcTransientException;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A number that rises whenever anyone in this JVM changes a schema, or finds one changed. No
 * connection then uses a statement that it prepared before, so a change costs at most one error.
 */
public final class SchemaVersion {
  private static final AtomicLong VERSION = new AtomicLong();
  private static final Set<String> SIGNS =
      Set.of("0A000", "42725", "42804", "42846", "42883", "XX000");

  private SchemaVersion() {}

  public static long current() {
    return VERSION.get();
  }

  public static void raise() {
    VERSION.incrementAndGet();
  }

  /** Whether a statement that once worked may fail so because it was prepared for other types. */
  public static boolean mayBeStale(Throwable error) {
    return error instanceof R2dbcException server
        && server.getSqlState() != null
        && SIGNS.contains(server.getSqlState());
  }

  /** A prepared statement has failed a transaction, and would not if that were run again. */
  public static final class StaleStatementException extends R2dbcTransientException {
    private static final long serialVersionUID = 1L;

    public StaleStatementException(Throwable cause) {
      super("The schema has changed since the statement was prepared", cause);
    }
  }
}
