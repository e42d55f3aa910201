package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/**
 * The root of Sluice's errors. Its message never holds a bound value; the driver's exception, kept
 * as the cause, may.
 */
public class SluiceException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public SluiceException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public SluiceException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
