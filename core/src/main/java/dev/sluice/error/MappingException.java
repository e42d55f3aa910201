package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** A class cannot be mapped, or what the database returned does not fit it. */
public final class MappingException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error with no underlying cause. */
  public MappingException(String message) {
    super(message);
  }

  /** An error that explains {@code cause}. */
  public MappingException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
