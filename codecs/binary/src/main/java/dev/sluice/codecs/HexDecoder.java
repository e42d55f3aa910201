package dev.sluice.codecs;

import static dev.sluice.codecs.Words.EACH_BYTE;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;

/**
 * Reads pairs of hexadecimal digits, in the same short loops as {@link PlainHex} writes them. If
 * lenient, it folds letters to lower case.
 */
final class HexDecoder extends TextDecoder {
  private final PlainHex hex;
  private final long foldedBits;
  private long[] words = {};
  private boolean onlyDigits = true;
  private int high = -1;

  HexDecoder(PlainHex hex, boolean strict) {
    super(strict);
    this.hex = hex;
    this.foldedBits = strict ? 0 : 0x20 * EACH_BYTE;
  }

  @Override
  int acceptRun(byte[] in, int from, int to, Output out) {
    if (!onlyDigits || high >= 0 || to - from < Long.BYTES) {
      return from;
    }
    LongBuffer text = ByteBuffer.wrap(in, from, to - from).order(LITTLE_ENDIAN).asLongBuffer();
    byte[] data = out.reserve((to - from) / 2);
    int next = from;
    while (onlyDigits && text.hasRemaining()) {
      int count = Math.min(PlainHex.BATCH, text.remaining());
      if (words.length < count) {
        words = new long[count];
      }
      text.get(words, 0, count);
      onlyDigits = allDigits(words, count);
      if (onlyDigits) {
        toBytes(words, count);
        narrow(words, count, data, out.size());
        out.advanceTo(out.size() + Integer.BYTES * count);
        next += Long.BYTES * count;
      }
    }
    return next;
  }

  @Override
  void accept(int character, long offset, Output out) {
    if (skips(character)) {
      return;
    }
    if ((faults(character) & 0xFF) != 0) {
      String kind = !strict ? "a" : hex == PlainHex.LOWER ? "a lower-case" : "an upper-case";
      throw foreign(offset, kind + " hex digit", character);
    }
    int value = (int) nibbles(character);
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

  private boolean allDigits(long[] text, int count) {
    long faults = 0;
    for (int i = 0; i < count; i++) {
      faults |= faults(text[i]);
    }
    return faults == 0;
  }

  private static void toBytes(long[] text, int count) {
    for (int i = 0; i < count; i++) {
      long nibbles = nibbles(text[i]);
      long bytes = (nibbles << 4 | nibbles >>> 8) & 0x00FF00FF00FF00FFL;
      bytes = (bytes | bytes >>> 8) & 0x0000FFFF0000FFFFL;
      text[i] = bytes | bytes >>> 16;
    }
  }

  private static void narrow(long[] bytes, int count, byte[] data, int start) {
    for (int i = 0; i < count; i++) {
      Words.putInt(data, start + Integer.BYTES * i, (int) bytes[i]);
    }
  }

  /** The values of eight characters, supposing that they are digits. Letters have bit 6 set. */
  private static long nibbles(long text) {
    long letters = (text >>> 6) & EACH_BYTE;
    return ((text & (15 * EACH_BYTE)) + 9 * letters) & (15 * EACH_BYTE);
  }

  /** Not zero in each place where the character is not the digit for its supposed value. */
  private long faults(long text) {
    return (text | ((text >>> 1) & foldedBits)) ^ hex.digitsOfNibbles(nibbles(text));
  }
}
