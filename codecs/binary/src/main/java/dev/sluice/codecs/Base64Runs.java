package dev.sluice.codecs;

import static dev.sluice.codecs.TextDecoder.isSpace;

import java.nio.ByteBuffer;

/**
 * Decodes runs of whole, unpadded groups with the JDK's vectorized decoder. It supposes that the
 * text is regular and lets the JDK check: each refusal drops it to a more careful way for good.
 */
final class Base64Runs {
  private static final int SHORTEST_RUN = 16;
  private static final int LONGEST_USUAL_LINE = 80;

  private enum Shape {
    ONE_LINE,
    EVEN_LINES,
    ANY_SPACING,
    /** Left to {@link Base64Decoder}, which finds the fault. */
    MALFORMED
  }

  private final Base64Variant variant;
  private final boolean strict;
  private Shape shape = Shape.ONE_LINE;
  private byte[] packed = {};
  private int width;

  Base64Runs(Base64Variant variant, boolean strict) {
    this.variant = variant;
    this.strict = strict;
  }

  /**
   * Decodes the {@code held} digits whose values end {@code bits}, then the range. Returns the
   * index of the first byte not consumed. If that is {@code from}, the held digits are not consumed
   * either.
   */
  int decode(int bits, int held, byte[] in, int from, int to, Output out) {
    if (shape == Shape.MALFORMED || !isDigit(in[from])) {
      return from;
    }
    int end = to;
    while (!isDigit(in[end - 1])) {
      end--;
    }
    if (end - from < SHORTEST_RUN) {
      return from;
    }
    if (shape == Shape.ONE_LINE && startsWithLine(in, from, end)) {
      giveUpShape();
    }
    while (shape != Shape.MALFORMED) {
      ByteBuffer run =
          shape == Shape.ONE_LINE && held == 0
              ? ByteBuffer.wrap(in, from, end - from)
              : pack(bits, held, in, from, end);
      int spare = run.remaining() % 4;
      if (spare == run.remaining()) {
        return from;
      }
      if (decodeGroups(run, spare, out)) {
        return stepBack(in, end, spare);
      }
      giveUpShape();
    }
    return from;
  }

  private void giveUpShape() {
    shape =
        switch (shape) {
          case ONE_LINE -> strict ? Shape.MALFORMED : Shape.EVEN_LINES;
          case EVEN_LINES -> Shape.ANY_SPACING;
          case ANY_SPACING, MALFORMED -> Shape.MALFORMED;
        };
  }

  /** Spares ordinary wrapped text the cost of a refusal. */
  private static boolean startsWithLine(byte[] in, int from, int to) {
    int end = from + Math.min(to - from, LONGEST_USUAL_LINE);
    return nextSpace(in, from, end) < end;
  }

  /** Decodes all but the last {@code spare} characters, if the whole run is digits. */
  private boolean decodeGroups(ByteBuffer run, int spare, Output out) {
    int groupsEnd = run.limit() - spare;
    // The JDK would allow padding in the last place, and does not see the spare characters.
    for (int i = groupsEnd - 1; i < run.limit(); i++) {
      if (!isDigit(run.get(i))) {
        return false;
      }
    }
    try {
      out.adopt(variant.decoder().decode(run.limit(groupsEnd)));
      return true;
    } catch (IllegalArgumentException notAllDigits) {
      return false;
    }
  }

  /** Joins the held digits and the lines of the range. */
  private ByteBuffer pack(int bits, int held, byte[] in, int from, int to) {
    if (packed.length < held + to - from) {
      packed = new byte[to - from + SHORTEST_RUN];
    }
    int length = 0;
    for (int shift = 6 * (held - 1); shift >= 0; shift -= 6) {
      packed[length++] = (byte) variant.alphabet().character((bits >> shift) & 63);
    }
    for (int next = from; next < to; ) {
      int end = lineEnd(in, next, to);
      System.arraycopy(in, next, packed, length, end - next);
      length += end - next;
      next = end;
      while (next < to && isSpace(in[next])) {
        next++;
      }
    }
    return ByteBuffer.wrap(packed, 0, length);
  }

  private int lineEnd(byte[] in, int from, int to) {
    if (shape == Shape.ONE_LINE) {
      return to;
    }
    boolean likeTheLast =
        shape == Shape.EVEN_LINES
            && width < to - from
            && isSpace(in[from + width])
            && !isSpace(in[from + width - 1]);
    if (!likeTheLast) {
      width = nextSpace(in, from, to) - from;
    }
    return from + width;
  }

  private static int nextSpace(byte[] in, int from, int to) {
    int index = from;
    while (index < to && !isSpace(in[index])) {
      index++;
    }
    return index;
  }

  /** The index that lies {@code count} digits before {@code end}. */
  private int stepBack(byte[] in, int end, int count) {
    int index = end;
    for (int left = count; left > 0; ) {
      if (isDigit(in[--index])) {
        left--;
      }
    }
    return index;
  }

  private boolean isDigit(byte character) {
    return variant.alphabet().value(character) >= 0;
  }
}
