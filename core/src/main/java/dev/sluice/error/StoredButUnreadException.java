package dev.sluice.error;

/**
 * The write is stored, but its result could not be given back, as when a constructor refuses the
 * stored row. The cause says why. Do not repeat the write.
 */
public final class StoredButUnreadException extends SluiceException {
  private static final long serialVersionUID = 1L;

  /** An error for a committed write, whose result failed with {@code cause}. */
  public StoredButUnreadException(String message, Throwable cause) {
    super(message, cause);
  }
}
