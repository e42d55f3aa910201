package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/**
 * A serialization failure, deadlock or lock timeout. Running the whole transaction again may
 * succeed.
 */
public final class ConflictException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public ConflictException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public ConflictException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
