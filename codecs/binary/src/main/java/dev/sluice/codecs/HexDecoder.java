package dev.sluice.codecs;

import java.util.Arrays;

/** Reads pairs of hexadecimal digits: in either case if lenient, else in the encoder's own. */
final class HexDecoder extends TextDecoder {
  private static final char[] DIGITS = "0123456789abcdefABCDEF".toCharArray();
  private static final int BLOCK = 4096;
  private static final int HAS_LOWER_CASE = 0x100;
  private static final int HAS_UPPER_CASE = 0x200;
  private static final int INVALID = 0x400;

  /**
   * For any two bytes of text, their value and the flags above. Valid text touches little of it.
   */
  private static final char[] PAIRS = pairs();

  private final int refused;
  private final String expected;
  private int first = -1;
  private boolean onlyDigits = true;

  HexDecoder(PlainHex written, boolean strict) {
    super(strict);
    if (!strict) {
      refused = INVALID;
      expected = "a hex digit";
    } else if (written == PlainHex.LOWER) {
      refused = INVALID | HAS_UPPER_CASE;
      expected = "a lower-case hex digit";
    } else {
      refused = INVALID | HAS_LOWER_CASE;
      expected = "an upper-case hex digit";
    }
  }

  @Override
  int acceptRun(byte[] in, int from, int to, Output out) {
    int next = from;
    while (onlyDigits && first < 0 && to - next >= 2) {
      int count = Math.min((to - next) / 2, BLOCK);
      byte[] data = out.reserve((to - next) / 2);
      onlyDigits = (decodeBlock(in, next, data, out.size(), count) & refused) == 0;
      if (onlyDigits) {
        out.advanceTo(out.size() + count);
        next += 2 * count;
      }
    }
    return next;
  }

  /** Returns the flags of all the pairs together, which keeps branches out of the loop. */
  private static int decodeBlock(byte[] in, int from, byte[] data, int start, int count) {
    int flags = 0;
    for (int i = 0; i < count; i++) {
      int pair = PAIRS[Words.getChar(in, from + 2 * i)];
      flags |= pair;
      data[start + i] = (byte) pair;
    }
    return flags;
  }

  @Override
  void accept(int character, long offset, Output out) {
    if (skips(character)) {
      return;
    }
    if ((PAIRS[character << 8 | '0'] & refused) != 0) {
      throw unexpected(offset, expected, character);
    }
    if (first < 0) {
      first = character;
    } else {
      out.write(PAIRS[character << 8 | first]);
      first = -1;
    }
  }

  @Override
  void end(long length, Output out) {
    if (first >= 0) {
      throw truncated(length, "the second hex digit of a byte");
    }
  }

  private static char[] pairs() {
    char[] pairs = new char[1 << 16];
    Arrays.fill(pairs, (char) INVALID);
    for (char high : DIGITS) {
      for (char low : DIGITS) {
        int value = Character.digit(high, 16) << 4 | Character.digit(low, 16);
        pairs[low << 8 | high] = (char) (value | caseOf(high) | caseOf(low));
      }
    }
    return pairs;
  }

  private static int caseOf(char digit) {
    return digit >= 'a' ? HAS_LOWER_CASE : digit >= 'A' ? HAS_UPPER_CASE : 0;
  }
}
