package dev.sluice.codecs;

/** What separates the lines of wrapped Base64. */
public enum LineEnd {
  /** A line feed. */
  LF("\n"),
  /** A carriage return and a line feed. */
  CRLF("\r\n");

  final String text;

  LineEnd(String text) {
    this.text = text;
  }
}
