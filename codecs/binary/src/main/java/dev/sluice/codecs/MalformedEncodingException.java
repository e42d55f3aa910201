package dev.sluice.codecs;

/** Text that is not valid in the encoding that was asked to decode it. */
public final class MalformedEncodingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Where the fault is. */
  private final long offset;

  MalformedEncodingException(long offset, String fault) {
    super("Malformed text at byte " + offset + ": " + fault + ".");
    this.offset = offset;
  }

  /**
   * The place of the fault, in bytes from the start of the text. For text that ends too soon, this
   * is its length. A string is counted as UTF-8.
   */
  public long offset() {
    return offset;
  }
}
