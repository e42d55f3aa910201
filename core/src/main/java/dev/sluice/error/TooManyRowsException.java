package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** More than one row matched where at most one may. */
public final class TooManyRowsException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public TooManyRowsException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public TooManyRowsException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
