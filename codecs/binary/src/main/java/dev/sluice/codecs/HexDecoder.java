package dev.sluice.codecs;

/** Reads pairs of hexadecimal digits: in either case if lenient, else in the encoder's own. */
final class HexDecoder extends TextDecoder {
  private static final Alphabet EITHER_CASE = PlainHex.LOWER.alphabet().ignoringCase();

  private final Alphabet alphabet;
  private int high = -1;

  HexDecoder(Alphabet written, boolean strict) {
    super(strict);
    this.alphabet = strict ? written : EITHER_CASE;
  }

  @Override
  int acceptRun(byte[] in, int from, int to, Output out) {
    if (high >= 0) {
      return from;
    }
    int pairs = (to - from) / 2;
    byte[] data = out.reserve(pairs);
    int start = out.size();
    int count = 0;
    for (; count < pairs; count++) {
      int index = from + 2 * count;
      int value = alphabet.value(in[index]) << 4 | alphabet.value(in[index + 1]);
      if (value < 0) {
        break;
      }
      data[start + count] = (byte) value;
    }
    out.advanceTo(start + count);
    return from + 2 * count;
  }

  @Override
  void accept(int character, long offset, Output out) {
    if (skips(character)) {
      return;
    }
    int value = alphabet.value(character);
    if (value < 0) {
      throw unexpected(offset, "a hex digit (0-9, " + letters() + ")", character);
    }
    if (high < 0) {
      high = value;
    } else {
      out.write(high << 4 | value);
      high = -1;
    }
  }

  @Override
  void end(long length, Output out) {
    if (high >= 0) {
      throw truncated(length, "the second hex digit of a byte");
    }
  }

  private String letters() {
    return alphabet.character(10) + "-" + alphabet.character(15);
  }
}
