package dev.sluice.codecs;

import static dev.sluice.codecs.Words.EACH_BYTE;

/** Two hexadecimal digits for each byte, worked out eight digits at a time. */
enum PlainHex implements Format {
  LOWER('a'),
  UPPER('A');

  private final int letterShift;

  PlainHex(char ten) {
    this.letterShift = ten - '0' - 10;
  }

  @Override
  public int blockSize() {
    return 1;
  }

  @Override
  public void encode(byte[] data, int from, int to, long offset, Output out) {
    int length = to - from;
    byte[] text = out.reserve(2L * length);
    int start = out.size();
    int i = 0;
    for (; i < length - 3; i += 4) {
      Words.putLong(text, start + 2 * i, digits(Words.getInt(data, from + i)));
    }
    for (; i < length; i++) {
      long pair = digits(data[from + i]);
      text[start + 2 * i] = (byte) pair;
      text[start + 2 * i + 1] = (byte) (pair >> 8);
    }
    out.advanceTo(start + 2 * length);
  }

  @Override
  public Transcoder newDecoder(boolean strict) {
    return new HexDecoder(this, strict);
  }

  /** The eight digits of four bytes, both in the order of {@link Words}. */
  long digits(int fourBytes) {
    long spread = Integer.toUnsignedLong(fourBytes);
    spread = (spread | spread << 16) & 0x0000FFFF0000FFFFL;
    spread = (spread | spread << 8) & 0x00FF00FF00FF00FFL;
    long nibbles = (spread >>> 4 | spread << 8) & (15 * EACH_BYTE);
    long letters = ((nibbles + 6 * EACH_BYTE) >>> 4) & EACH_BYTE;
    return nibbles + '0' * EACH_BYTE + letters * letterShift;
  }
}
