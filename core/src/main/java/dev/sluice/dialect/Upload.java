package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import reactor.core.publisher.Mono;

/** A large value that arrives in pieces. Once whole, it is bound as the value of a parameter. */
@Machinery
public interface Upload {
  /** The most bytes that the database holds in one value. */
  long limit();

  /** Adds the next piece. It is an operation of the session. */
  Mono<Void> append(byte[] piece);

  /** Frees what was collected, without using the connection. It may be called twice. */
  Mono<Void> discard();
}
