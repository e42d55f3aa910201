package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** A write repeated a primary or unique key. */
public final class DuplicateKeyException extends ConstraintException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public DuplicateKeyException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public DuplicateKeyException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
