package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** A row that had to exist does not. */
public final class NotFoundException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public NotFoundException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public NotFoundException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
