package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** A statement, a transaction or the wait for a connection passed its time limit. */
public final class TimedOutException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public TimedOutException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public TimedOutException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
