package dev.sluice.codecs;

/**
 * An encoding of your own, for {@link Encodings#of}. Data is cut into lines, and lines into atoms.
 * The text is the buffer prefix; then for each line its prefix, atoms and suffix; then the buffer
 * suffix. It is written as UTF-8.
 *
 * <p>One instance serves any number of streams at once, so it must keep no state. A line number or
 * a checksum can be worked out from the arguments.
 */
public interface LineFormat {
  /** The number of bytes that are encoded together. */
  int bytesPerAtom();

  /** The number of bytes in a full line: a multiple of {@link #bytesPerAtom}. */
  int bytesPerLine();

  /**
   * Appends the characters for one atom. The array is always of full size, and valid only during
   * the call. In the last atom {@code length} may be less, and the bytes past it are zero.
   */
  void encodeAtom(byte[] atom, int length, StringBuilder text);

  /** What starts the text, even for empty data. Nothing by default. */
  default String bufferPrefix() {
    return "";
  }

  /** What ends the text for {@code length} bytes of data. Nothing by default. */
  default String bufferSuffix(long length) {
    return "";
  }

  /** What starts the line for these bytes, at this offset in the data. Nothing by default. */
  default String linePrefix(byte[] line, long offset) {
    return "";
  }

  /** What ends the line for these bytes, at this offset in the data. A line feed by default. */
  default String lineSuffix(byte[] line, long offset) {
    return "\n";
  }

  /**
   * Picks the data out of a line of text, given without trailing white space. Override this to make
   * the encoding decode. The lines, the buffer prefix and the buffer suffix must then each be empty
   * or end with a line feed, and a line must be under 64 KiB.
   *
   * <p>Nothing needs checking here: the bytes are encoded again, and must give the same line. An
   * {@link IllegalArgumentException} or {@link IndexOutOfBoundsException} is reported as malformed
   * text. For the first line of the buffer suffix, return no bytes.
   */
  default byte[] decodeLine(String line) {
    throw new UnsupportedOperationException(
        getClass().getName() + " only encodes. Override decodeLine to decode.");
  }
}
