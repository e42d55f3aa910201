package dev.sluice.codecs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** What all decoders share: counting offsets and skipping a UTF-8 byte-order mark. */
abstract class TextDecoder implements Transcoder {
  private static final byte[] MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private static final int REMEMBERED = 24;

  final boolean strict;
  private final byte[] start = new byte[REMEMBERED];
  private boolean pastMark;
  private long position;

  TextDecoder(boolean strict) {
    this.strict = strict;
    this.pastMark = strict;
  }

  /** Consumes one byte of text. This alone defines what is valid. */
  abstract void accept(int character, long offset, Output out);

  /** A shortcut for {@link #accept}: decodes valid text in bulk and returns where it stopped. */
  int acceptRun(byte[] in, int from, int to, Output out) {
    return from;
  }

  /** Ends a text of {@code length} bytes. */
  abstract void end(long length, Output out);

  @Override
  public final void update(byte[] in, int from, int to, Output out) {
    if (position < REMEMBERED) {
      System.arraycopy(
          in, from, start, (int) position, Math.min(to - from, REMEMBERED - (int) position));
    }
    int next = skipMark(in, from, to, out);
    long origin = position - next;
    while (next < to) {
      next = acceptRun(in, next, to, out);
      if (next < to) {
        accept(in[next] & 0xFF, origin + next, out);
        next++;
      }
    }
    position = origin + to;
  }

  @Override
  public final void finish(Output out) {
    if (!pastMark) {
      replayPartialMark(out);
    }
    end(position, out);
  }

  private int skipMark(byte[] in, int from, int to, Output out) {
    int next = from;
    while (!pastMark && next < to) {
      if (in[next] == MARK[(int) position]) {
        next++;
        pastMark = ++position == MARK.length;
      } else {
        replayPartialMark(out);
      }
    }
    return next;
  }

  private void replayPartialMark(Output out) {
    pastMark = true;
    for (int i = 0; i < position; i++) {
      accept(MARK[i] & 0xFF, i, out);
    }
  }

  /** Whether this is white space that only a lenient decoder skips. */
  final boolean skips(int character) {
    return !strict && isSpace(character);
  }

  static boolean isSpace(int c) {
    return c <= ' ' && (c == '\n' || c == '\r' || c == ' ' || c == '\t' || c == '\f');
  }

  /** Names a byte for an error message. */
  static String describe(int character) {
    return switch (character) {
      case '\n' -> "a line feed";
      case '\r' -> "a carriage return";
      case ' ' -> "a space";
      default ->
          character > ' ' && character < 0x7F
              ? "'" + (char) character + "'"
              : String.format("byte 0x%02X", character);
    };
  }

  static void require(char expected, int character, long offset) {
    if (character != expected) {
      throw unexpected(offset, describe(expected), character);
    }
  }

  static MalformedEncodingException unexpected(long offset, String expected, int found) {
    return new MalformedEncodingException(
        offset, "expected " + expected + " but found " + describe(found));
  }

  /**
   * As {@link #unexpected}, for a character outside the alphabet, which may belong to a wrapping.
   */
  final MalformedEncodingException foreign(long offset, String expected, int found) {
    String text = new String(start, 0, (int) Math.min(offset + 1, REMEMBERED), ISO_8859_1);
    return new MalformedEncodingException(
        offset,
        "expected " + expected + " but found " + describe(found) + Wrappings.advice(text, found));
  }

  static MalformedEncodingException truncated(long length, String expected) {
    return new MalformedEncodingException(length, "expected " + expected + " but the text ends");
  }
}
