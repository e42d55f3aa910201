package dev.sluice.codecs;

import static dev.sluice.codecs.Words.EACH_BYTE;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;

/**
 * Two hexadecimal digits for each byte. A word holds eight digits, and the arithmetic runs over an
 * array of words in a loop of its own, which is the shape that the JIT compiler vectorizes.
 */
enum PlainHex implements Format {
  LOWER('a'),
  UPPER('A');

  /** Few enough words to stay in the first-level cache from one loop to the next. */
  static final int BATCH = 1024;

  private final long letterShift;

  PlainHex(char ten) {
    this.letterShift = ten - '0' - 10L;
  }

  @Override
  public int blockSize() {
    return 1;
  }

  @Override
  public void encode(byte[] data, int from, int to, long offset, Output out) {
    int length = to - from;
    var text = ByteBuffer.wrap(out.reserve(2L * length), out.size(), 2 * length);
    LongBuffer textWords = text.order(LITTLE_ENDIAN).asLongBuffer();
    long[] words = new long[Math.min(BATCH, textWords.remaining())];
    int next = from;
    while (textWords.hasRemaining()) {
      int count = Math.min(BATCH, textWords.remaining());
      widen(data, next, words, count);
      toDigits(words, count);
      textWords.put(words, 0, count);
      next += Integer.BYTES * count;
    }
    out.advanceTo(out.size() + 2 * (next - from));
    for (; next < to; next++) {
      int pair = (int) digits(data[next] & 0xFF);
      out.write(pair);
      out.write(pair >> 8);
    }
  }

  @Override
  public Transcoder newDecoder(boolean strict) {
    return new HexDecoder(strict ? this : LOWER, strict);
  }

  /** The eight digits of the four bytes in the low half of a word whose high half is zero. */
  long digits(long fourBytes) {
    long spread = (fourBytes | fourBytes << 16) & 0x0000FFFF0000FFFFL;
    spread = (spread | spread << 8) & 0x00FF00FF00FF00FFL;
    return digitsOfNibbles((spread >>> 4 | spread << 8) & (15 * EACH_BYTE));
  }

  /** The digit for each of eight values from 0 to 15. */
  long digitsOfNibbles(long nibbles) {
    long letters = ((nibbles + 6 * EACH_BYTE) >>> 4) & EACH_BYTE;
    return nibbles + '0' * EACH_BYTE + letters * letterShift;
  }

  private static void widen(byte[] data, int from, long[] words, int count) {
    for (int i = 0; i < count; i++) {
      words[i] = Integer.toUnsignedLong(Words.getInt(data, from + Integer.BYTES * i));
    }
  }

  private void toDigits(long[] words, int count) {
    for (int i = 0; i < count; i++) {
      words[i] = digits(words[i]);
    }
  }
}
