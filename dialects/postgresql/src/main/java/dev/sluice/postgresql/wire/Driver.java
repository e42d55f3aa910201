package dev.sluice.postgresql.wire;

import io.r2dbc.spi.R2dbcException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** What the direct link needs of the driver whose connection it shares. */
interface Driver {
  int maxMessageSize();

  /** How many statements may stay prepared; negative if nothing was said. */
  int cacheSize();

  boolean inTransaction();

  /** Whether it neither awaits a reply nor has a request to send. */
  boolean isIdle();

  /** Completes after all that it has queued so far. */
  Mono<Void> awaitIdle();

  /**
   * Lets it track the transaction and the settings, and log or publish what the server says.
   *
   * @return for an error, the exception that it would throw
   */
  @Nullable R2dbcException show(MessageReader message, String sql);
}
