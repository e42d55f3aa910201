package dev.sluice.h2;

import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Blocking calls to H2 on one connection. */
interface Link {
  /** A result that H2 has already computed, and that so does not hold its connection. */
  interface Rows extends Row {
    boolean next();

    /** The current row's first column as a stream, or null. */
    @Nullable InputStream content();

    /** Frees the result. It may be called again. */
    void close();
  }

  /** Runs any statement, and gives how many rows it changed or found. */
  long execute(Sql sql);

  Rows query(Sql sql);

  /** The name of the connection's time zone. */
  String zone();

  void setZone(String zone);

  void setAutoCommit(boolean on);

  void commit();

  /** Rolls back, and leaves autocommit off. */
  void rollback();

  void setSavepoint(String name);

  void rollbackTo(String savepoint);

  /**
   * Stops the running statement if it can. It is called from another thread, and does not block.
   */
  default void interrupt() {}

  /** Keeps an interrupt that came too late for its statement from reaching the next. */
  default void forgetInterrupt() {}
}
