package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * A database's faster ways to do one {@link Write} for many rows. Whatever encodes does so at once,
 * on the calling thread, while the session may be busy with the chunk before.
 */
@Machinery
public interface Bulk {
  /** Nothing beyond plain set-based statements. */
  Bulk NONE = new Bulk() {};

  /** The same set-based statement, with its arrays in the form that the database reads fastest. */
  default Sql pack(Sql statement) {
    return statement;
  }

  /** The database's own path for an insert, if it has one that behaves as {@code INSERT} does. */
  default Optional<Insert> insert() {
    return Optional.empty();
  }

  /** A path for inserts that is not SQL with parameters. */
  interface Insert {
    /** The statement, for listeners. */
    String sql();

    /**
     * Encodes rows of stored values. The result is the session's operation that sends them and
     * emits how many were stored.
     */
    Mono<Long> prepare(List<@Nullable Object[]> rows);

    /** The index of the row at which such an operation failed, if the driver's error names one. */
    OptionalInt failedRow(Throwable error);
  }
}
