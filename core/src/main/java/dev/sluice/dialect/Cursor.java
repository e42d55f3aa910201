package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import reactor.core.publisher.Mono;

/** A result that is read on request. The statement starts with the first {@link #fetch}. */
@Machinery
public interface Cursor {
  /** Hands up to that many rows to the cursor's consumer, then emits whether more may follow. */
  Mono<Boolean> fetch(int rows);

  /** Gives up the rest of the result, and completes when the connection is idle. */
  Mono<Void> close();

  /**
   * Whether it takes some hundred rows into memory before they are fetched, however wide they are.
   */
  default boolean readsAhead() {
    return true;
  }
}
