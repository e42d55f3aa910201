package dev.sluice.codecs;

/** The rules of Base64. Lenient, they are those of the WHATWG's forgiving decoder. */
final class Base64Decoder extends TextDecoder {
  private static final String DIGIT = "a Base64 character";

  private final Base64Format format;
  private final Base64Runs runs;
  private final boolean checksLines;
  private final boolean needsLastLineEnd;

  /** The characters so far of the line end after a short last line. */
  private int closing;

  private int bits;
  private int digits;
  private int pads;
  private long lastDigitOffset;

  Base64Decoder(Base64Format format, boolean strict) {
    super(strict);
    this.format = format;
    this.runs = new Base64Runs(format.variant(), strict);
    this.needsLastLineEnd = strict && format.finalLineEnd();
    this.checksLines = needsLastLineEnd || (strict && format.columns() > 0);
  }

  @Override
  int acceptRun(byte[] in, int from, int to, Output out) {
    int next = pads > 0 || checksLines ? from : runs.decode(bits, digits, in, from, to, out);
    if (next > from) {
      digits = 0;
    }
    return next;
  }

  @Override
  void accept(int character, long offset, Output out) {
    if (skips(character)) {
      return;
    }
    int lineEndIndex = lineEndIndex(offset);
    if (closing > 0 || (needsLastLineEnd && lineEndIndex < 0 && endsShortLine(character, offset))) {
      close(character, offset, out);
      return;
    }
    if (digits + pads == 4 && !(needsLastLineEnd && lineEndIndex >= 0)) {
      throw foreign(offset, "nothing after the padding", character);
    }
    if (lineEndIndex >= 0) {
      require(format.lineEnd().text.charAt(lineEndIndex), character, offset);
    } else if (character == format.variant().pad() && digits >= 2 && (format.padded() || !strict)) {
      if (digits + ++pads == 4) {
        writeShortGroup(out);
      }
    } else if (pads > 0) {
      throw unexpected(offset, "more padding", character);
    } else {
      acceptDigit(character, offset, out);
    }
  }

  @Override
  void end(long length, Output out) {
    int lineEndSoFar = closing > 0 ? closing : length > 0 ? lineEndIndex(length - 1) + 1 : 0;
    if (needsLastLineEnd && length > 0 && lineEndSoFar != format.lineEnd().text.length()) {
      throw truncated(length, "a line end");
    } else if (!needsLastLineEnd && lineEndSoFar > 0) {
      throw truncated(length, DIGIT);
    } else if (closing == 0) {
      endGroup(length, out);
    }
  }

  private boolean endsShortLine(int character, long offset) {
    return character == format.lineEnd().text.charAt(0)
        && offset > 0
        && lineEndIndex(offset - 1) < 0;
  }

  private void close(int character, long offset, Output out) {
    String lineEnd = format.lineEnd().text;
    if (closing == lineEnd.length()) {
      throw foreign(offset, "nothing after a short line", character);
    }
    require(lineEnd.charAt(closing), character, offset);
    if (closing++ == 0) {
      endGroup(offset, out);
    }
  }

  private void endGroup(long length, Output out) {
    if (digits == 1) {
      throw truncated(length, DIGIT);
    }
    if (digits == 0 || digits + pads == 4) {
      return;
    }
    if (pads > 0 || (strict && format.padded())) {
      throw truncated(length, "padding");
    }
    writeShortGroup(out);
  }

  private void acceptDigit(int character, long offset, Output out) {
    int value = format.variant().alphabet().value(character);
    if (value < 0) {
      throw foreign(offset, DIGIT, character);
    }
    bits = bits << 6 | value;
    lastDigitOffset = offset;
    if (++digits == 4) {
      out.write(bits >> 16);
      out.write(bits >> 8);
      out.write(bits);
      digits = 0;
    }
  }

  private void writeShortGroup(Output out) {
    int spareBits = digits * 6 % 8;
    if (strict && (bits & ((1 << spareBits) - 1)) != 0) {
      throw new MalformedEncodingException(
          lastDigitOffset, "the unused bits of the last character are not zero");
    }
    if (digits == 3) {
      out.write(bits >> (spareBits + 8));
    }
    out.write(bits >> spareBits);
  }

  /** Which character of a line end strict text must have at an offset; negative if none. */
  private int lineEndIndex(long offset) {
    if (!checksLines || format.columns() == 0) {
      return -1;
    }
    long lineLength = (long) format.columns() + format.lineEnd().text.length();
    return (int) (offset % lineLength - format.columns());
  }
}
