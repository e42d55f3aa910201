package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** The row has changed since the object was read, so the write was refused. */
public final class StaleException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public StaleException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public StaleException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
