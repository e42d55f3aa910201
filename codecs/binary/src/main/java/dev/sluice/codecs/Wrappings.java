package dev.sluice.codecs;

import java.util.Locale;

/** Recognises what other programs put around encoded text, so that an error can name it. */
final class Wrappings {
  private Wrappings() {}

  /**
   * A sentence to follow the fault, or nothing. {@code start} is the start of the text, as far as
   * the character at fault, so that the advice does not depend on how the text was cut.
   */
  static String advice(String start, int character) {
    String text = start.replace("\u00EF\u00BB\u00BF", "").stripLeading().toLowerCase(Locale.ROOT);
    if (text.startsWith("-----begin") || character == '-') {
      return ". If this is a PEM file, leave out its BEGIN and END lines";
    } else if (text.equals("data:") || text.equals("dat")) {
      return ". If this is a data: URL, leave out all up to its comma";
    } else if (text.equals("0x")) {
      return ". Leave out the prefix 0x";
    } else if (text.equals("\\")) {
      return ". If the text starts with \\x, leave that out, and read the rest as hex";
    }
    return "";
  }
}
