package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** A write broke a not-null, check, foreign-key or unique constraint, or a trigger refused it. */
public class ConstraintException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public ConstraintException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public ConstraintException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
