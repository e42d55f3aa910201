package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/**
 * The connection was lost while a commit was under way, so the write may or may not be stored. Look
 * before trying again.
 */
public final class UnknownOutcomeException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public UnknownOutcomeException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public UnknownOutcomeException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
