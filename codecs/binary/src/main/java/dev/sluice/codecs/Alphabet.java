package dev.sluice.codecs;

import java.util.Arrays;

/** The ASCII characters that stand for the digits of an encoding. */
final class Alphabet {
  static final String UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
  static final String LOWER = "abcdefghijklmnopqrstuvwxyz";
  static final String DIGITS = "0123456789";

  private final String characters;
  private final byte[] values = new byte[256];

  Alphabet(String characters) {
    this.characters = characters;
    Arrays.fill(values, (byte) -1);
    for (int i = 0; i < characters.length(); i++) {
      values[characters.charAt(i)] = (byte) i;
    }
  }

  char character(int value) {
    return characters.charAt(value);
  }

  /** The value of a byte of text, or -1 if it is no digit. */
  int value(int character) {
    return values[character & 0xFF];
  }
}
