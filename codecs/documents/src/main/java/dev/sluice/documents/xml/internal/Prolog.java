package dev.sluice.documents.xml.internal;

/**
 * Passes over what precedes the root element, which the parser is better off not seeing: the
 * declaration may name an encoding that the text is no longer in, and a DOCTYPE is never acted on.
 */
final class Prolog {
  private String recent = "";

  /** What ends the comment, instruction or quoted text that is open; empty if none is. */
  private String closer = "";

  private int declarations;

  /** Whether the next byte still belongs to the prolog. */
  boolean takes(byte next) {
    recent = recent.substring(recent.length() > 3 ? 1 : 0) + (char) (next & 0xFF);
    if (!closer.isEmpty()) {
      closer = recent.endsWith(closer) ? "" : closer;
    } else if (recent.endsWith("<?")) {
      closer = "?>";
    } else if (recent.endsWith("<!")) {
      declarations++;
    } else if (recent.endsWith("<!--")) {
      declarations--;
      closer = "-->";
      recent = "";
    } else if (declarations == 0) {
      return !tookTagStart() && (next == '<' || next == ' ' || next == '\t' || next == '\n');
    } else if (next == '"' || next == '\'') {
      closer = Character.toString(next);
    } else if (next == '>') {
      declarations--;
    }
    return true;
  }

  /** Whether the byte before the last was a {@code <}, which at the end is the root's own. */
  boolean tookTagStart() {
    return recent.startsWith("<", recent.length() - 2);
  }
}
