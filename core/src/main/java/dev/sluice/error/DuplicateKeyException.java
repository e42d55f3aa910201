package dev.sluice.error;

import java.util.List;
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

  /** An error about those properties. */
  public DuplicateKeyException(String message, @Nullable Throwable cause, List<String> properties) {
    super(message, cause, properties);
  }
}
