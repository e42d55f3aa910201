package dev.sluice.codecs;

import java.nio.ByteBuffer;

/**
 * Decodes runs of whole, unpadded groups with the JDK's vectorized decoder. Whatever that refuses
 * is left unread, for {@link Base64Decoder} to find the fault in.
 */
final class Base64Runs {
  private static final int SHORTEST_RUN = 16;
  private static final int LONGEST_USUAL_LINE = 80;

  private final Base64Variant variant;
  private final boolean allowsSpace;
  private byte[] packed = {};
  private boolean spaced;
  private boolean refused;

  Base64Runs(Base64Variant variant, boolean allowsSpace) {
    this.variant = variant;
    this.allowsSpace = allowsSpace;
  }

  /** Decodes from the start of a group, and returns the index of the first byte not consumed. */
  int decode(byte[] in, int from, int to, Output out) {
    if (refused || to - from < SHORTEST_RUN || !isDigit(in[from])) {
      return from;
    }
    int end = to;
    while (!isDigit(in[end - 1])) {
      end--;
    }
    if (!spaced && !startsWithLine(in, from, end)) {
      int length = (end - from) & ~3;
      if (decodeGroups(in, from, length, out)) {
        return from + length;
      }
    }
    spaced = true;
    if (allowsSpace) {
      int length = pack(in, from, end);
      if (decodeGroups(packed, 0, length & ~3, out)) {
        return stepBack(in, end, length & 3);
      }
    }
    refused = true;
    return from;
  }

  /** Spares ordinary wrapped text the cost of a failed attempt. */
  private static boolean startsWithLine(byte[] in, int from, int to) {
    int length = Math.min(to - from, LONGEST_USUAL_LINE);
    for (int i = 0; i < length; i++) {
      if (in[from + i] == '\n') {
        return true;
      }
    }
    return false;
  }

  private boolean decodeGroups(byte[] text, int from, int length, Output out) {
    if (length == 0) {
      return true;
    }
    if (!isDigit(text[from + length - 1])) {
      return false; // The JDK would accept padding here.
    }
    try {
      out.adopt(variant.decoder().decode(ByteBuffer.wrap(text, from, length)));
      return true;
    } catch (IllegalArgumentException notAllDigits) {
      return false;
    }
  }

  /** Copies all but white space to {@link #packed}, eight bytes a step, and returns the count. */
  private int pack(byte[] in, int from, int to) {
    if (packed.length < to - from) {
      packed = new byte[to - from];
    }
    byte[] target = packed;
    int length = 0;
    int next = from;
    while (next < to) {
      while (next <= to - Long.BYTES) {
        long word = Words.getLong(in, next);
        Words.putLong(target, length, word);
        // The lowest bit set marks the first byte that is a space or below.
        long low = (word - (' ' + 1) * Words.EACH_BYTE) & ~word & Words.HIGH_BITS;
        if (low != 0) {
          int kept = Long.numberOfTrailingZeros(low) / Byte.SIZE;
          next += kept;
          length += kept;
          break;
        }
        next += Long.BYTES;
        length += Long.BYTES;
      }
      while (next < to && TextDecoder.isSpace(in[next])) {
        next++;
      }
      if (next < to) {
        target[length++] = in[next++];
      }
    }
    return length;
  }

  /** The index that lies {@code count} packed bytes before {@code end}. */
  private static int stepBack(byte[] in, int end, int count) {
    int index = end;
    for (int left = count; left > 0; ) {
      if (!TextDecoder.isSpace(in[--index])) {
        left--;
      }
    }
    return index;
  }

  private boolean isDigit(byte character) {
    return variant.alphabet().value(character) >= 0;
  }
}
