package dev.sluice.error;

/** A load stopped. Its cause is the real error, and {@link #done} is where to resume. */
public final class LoadFailedException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** The source rows that are done. */
  private final long done;

  /** A load that stopped after {@code done} source rows. */
  public LoadFailedException(String message, long done, Throwable cause) {
    super(message, cause);
    this.done = done;
  }

  /**
   * How many source rows are committed or rejected. No later row is stored, unless the cause is an
   * {@link UnknownOutcomeException}: then one more commit may have happened, as a checkpoint would
   * show.
   */
  public long done() {
    return done;
  }
}
