package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/**
 * The caller supplied something unusable: a value that its column cannot hold, an unknown field
 * name, or a damaged page token.
 */
public class InvalidInputException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public InvalidInputException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public InvalidInputException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
