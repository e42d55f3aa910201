package dev.sluice.postgresql.wire;

import org.jspecify.annotations.Nullable;

/**
 * One request and its reply, up to the server's being ready again. All calls are on the event loop.
 */
interface Exchange {
  void write(Messages out);

  /** The request is on its way, and more of it may follow by {@link Wire#append}. */
  default void written() {}

  /** Takes a message; false leaves it, and all after it, until {@link Wire#read} is called. */
  boolean take(MessageReader message);

  /** Nothing more has arrived for now. */
  void caughtUp();

  /** The server is ready again, or with a {@code failure} never will be. */
  void end(@Nullable Throwable failure);
}
