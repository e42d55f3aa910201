package dev.sluice.error;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A write broke a not-null, check, foreign-key or unique constraint, or a trigger refused it. */
public class ConstraintException extends SluiceException {
  private static final long serialVersionUID = 1L;

  private final String @Nullable [] properties;

  /** An error with no underlying cause. */
  public ConstraintException(String message) {
    this(message, null);
  }

  /** An error that explains {@code cause}. */
  public ConstraintException(String message, @Nullable Throwable cause) {
    this(message, cause, List.of());
  }

  /** An error about those properties. */
  public ConstraintException(String message, @Nullable Throwable cause, List<String> properties) {
    super(message, cause);
    this.properties = properties.toArray(String[]::new);
  }

  /**
   * The names of the written class's properties that the constraint is on. It is empty if they are
   * not known, as for plain SQL or a trigger.
   */
  public List<String> properties() {
    return properties == null ? List.of() : List.of(properties);
  }
}
