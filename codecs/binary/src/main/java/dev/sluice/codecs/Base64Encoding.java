package dev.sluice.codecs;

import static java.util.Objects.requireNonNull;

/** A member of the Base64 family, with its options. Each option returns a changed copy. */
public final class Base64Encoding extends Encoding {
  private final Base64Format base64;

  Base64Encoding(Base64Format format, boolean strict) {
    super(format, strict);
    this.base64 = format;
  }

  /** Writes no padding. */
  public Base64Encoding withoutPadding() {
    return with(false, base64.columns(), base64.lineEnd(), base64.finalLineEnd());
  }

  /** Writes lines of at most {@code columns} characters, with a line end between them. */
  public Base64Encoding withLines(int columns, LineEnd lineEnd) {
    if (columns < 1) {
      throw new IllegalArgumentException("A line needs at least 1 column, not " + columns + ".");
    }
    return with(
        base64.padded(), columns, requireNonNull(lineEnd, "lineEnd"), base64.finalLineEnd());
  }

  /**
   * Ends the last line too, as {@code openssl base64} and {@code base64} do. No data gives no text.
   */
  public Base64Encoding withFinalLineEnd() {
    return with(base64.padded(), base64.columns(), base64.lineEnd(), true);
  }

  @Override
  public Base64Encoding strict() {
    return new Base64Encoding(base64, true);
  }

  private Base64Encoding with(boolean padded, int columns, LineEnd lineEnd, boolean finalLineEnd) {
    return new Base64Encoding(
        new Base64Format(base64.variant(), padded, columns, lineEnd, finalLineEnd), strict);
  }
}
