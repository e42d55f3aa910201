package dev.sluice.codecs;

/** Gathers text into lines. Lenient, a line ends with LF, CRLF or CR; strict, only with LF. */
abstract class LineDecoder extends TextDecoder {
  /** Bounds the memory that text with no line ends can take. */
  private static final int LONGEST_LINE = 64 * 1024;

  private final StringBuilder line = new StringBuilder();
  private boolean afterReturn;

  LineDecoder(boolean strict) {
    super(strict);
  }

  /** Consumes a line, with the character that ended it if any. Each character is one byte. */
  abstract void acceptLine(String line, long offset, Output out);

  /** Ends a text of {@code length} bytes, after its last line. */
  abstract void endLines(long length);

  @Override
  final void accept(int character, long offset, Output out) {
    boolean endsCrLf = afterReturn && character == '\n';
    afterReturn = !strict && character == '\r';
    if (endsCrLf) {
      return;
    }
    if (line.length() == LONGEST_LINE) {
      throw new MalformedEncodingException(
          offset, "the line is longer than " + LONGEST_LINE + " bytes");
    }
    line.append((char) character);
    if (character == '\n' || afterReturn) {
      endLine(offset + 1, out);
    }
  }

  @Override
  final void end(long length, Output out) {
    if (!line.isEmpty()) {
      endLine(length, out);
    }
    endLines(length);
  }

  private void endLine(long end, Output out) {
    String text = line.toString();
    line.setLength(0);
    acceptLine(text, end - text.length(), out);
  }

  /** Removes trailing white space, and unlike {@link String#stripTrailing} no other controls. */
  static String trimEnd(String text) {
    int end = text.length();
    while (end > 0 && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(0, end);
  }
}
