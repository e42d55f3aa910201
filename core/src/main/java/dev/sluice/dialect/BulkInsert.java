package dev.sluice.dialect;

import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** A database's own bulk path for inserting into certain columns. */
public interface BulkInsert {
  /** The statement, for listeners. */
  String sql();

  /**
   * Encodes rows of stored values now, on the calling thread, while the session may be busy. The
   * result is the session's operation that sends them and emits how many were stored.
   */
  Mono<Long> prepare(List<@Nullable Object[]> rows);

  /** The index of the row at which such an operation failed, if the driver's error names one. */
  default OptionalInt failedRow(Throwable error) {
    return OptionalInt.empty();
  }
}
