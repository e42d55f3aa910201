package dev.sluice.mapping.internal.values;

import static java.util.Objects.requireNonNull;

/** A value that a type cannot hold. Whoever knows the property adds its name to the reason. */
public final class Misfit extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The reason completes "the value ...", and never quotes it. */
  Misfit(String reason) {
    super(reason, null, false, false);
  }

  /** The reason for any failed conversion; another exception's message may quote the value. */
  public static String reason(RuntimeException e) {
    return e instanceof Misfit
        ? requireNonNull(e.getMessage())
        : "could not be converted (" + e.getClass().getSimpleName() + ")";
  }
}
