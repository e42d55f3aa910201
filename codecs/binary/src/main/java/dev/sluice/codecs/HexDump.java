package dev.sluice.codecs;

import java.util.Arrays;

/** Lines of an offset, sixteen bytes in hex, and the same bytes as characters. */
record HexDump(Style style, long start) implements Format {
  private static final int LINE = 16;
  private static final int HALF = LINE / 2;
  private static final long SPACES = ' ' * Words.EACH_BYTE;

  /** What tells the two dumps apart. */
  enum Style {
    CLASSIC(2, 'z'),
    CANONICAL(1, '~');

    /** The extra spaces between the two halves of a line. */
    private final int gap;

    private final char lastPrintable;

    Style(int gap, char lastPrintable) {
      this.gap = gap;
      this.lastPrintable = lastPrintable;
    }
  }

  @Override
  public int blockSize() {
    return LINE;
  }

  @Override
  public void encode(byte[] data, int from, int to, long offset, Output out) {
    int length = to - from;
    if (length < LINE) {
      encodeShortLine(Arrays.copyOfRange(data, from, to), start + offset, out);
      return;
    }
    int longestLine = charactersColumn(start + offset + length) + LINE + (canonical() ? 2 : 1);
    byte[] text = out.reserve((long) length / LINE * longestLine);
    int end = out.size();
    for (int i = 0; i < length; i += LINE) {
      end = putLine(data, from + i, start + offset + i, text, end);
    }
    out.advanceTo(end);
  }

  @Override
  public String suffix(long length) {
    return canonical() && start + length != 0 ? String.format("%08x\n", start + length) : "";
  }

  @Override
  public Transcoder newDecoder(boolean strict) {
    return new VerifyingDecoder(this, this::parse, strict);
  }

  /** Writes a full line, then takes out what stands for the missing bytes. */
  private void encodeShortLine(byte[] data, long address, Output out) {
    int characters = charactersColumn(address);
    byte[] text = new byte[characters + LINE + 2];
    int end = putLine(Arrays.copyOf(data, LINE), 0, address, text, 0);
    int hex = addressDigits(address) + 2;
    Arrays.fill(text, hex + column(data.length), hex + column(LINE), (byte) ' ');
    out.write(text, 0, characters + data.length);
    out.write(text, characters + LINE, end - characters - LINE);
  }

  private int putLine(byte[] data, int from, long address, byte[] text, int index) {
    PlainHex hex = canonical() ? PlainHex.LOWER : PlainHex.UPPER;
    int digits = addressDigits(address);
    // Pairs are written from the right, so the last of an odd number of digits overlaps.
    for (int done = 0; done < digits; done += 2) {
      int place = Math.max(digits - done - 2, 0);
      hex.put(text, index + place, (int) (address >>> (4 * (digits - place - 2))));
    }
    int next = index + digits;
    for (int i = 0; i < 7; i++) {
      Words.putLong(text, next + i * Long.BYTES, SPACES);
    }
    if (!canonical()) {
      text[next] = ':';
    }
    int left = next + 2;
    int right = left + column(HALF);
    for (int i = 0; i < HALF; i++) {
      hex.put(text, left + 3 * i, data[from + i]);
      hex.put(text, right + 3 * i, data[from + HALF + i]);
    }
    next = left + column(LINE) + 1;
    if (canonical()) {
      text[next++] = '|';
    }
    Words.putLong(text, next, printable(Words.getLong(data, from)));
    Words.putLong(text, next + HALF, printable(Words.getLong(data, from + HALF)));
    next += LINE;
    if (canonical()) {
      text[next++] = '|';
    }
    text[next] = '\n';
    return next + 1;
  }

  /** Turns each of eight bytes that is not printable into a dot. */
  private long printable(long bytes) {
    long low = bytes & ~Words.HIGH_BITS;
    long fromSpace = low + (0x80 - ' ') * Words.EACH_BYTE;
    long pastLast = low + (0x7F - style.lastPrintable) * Words.EACH_BYTE;
    long kept = ((fromSpace & ~pastLast & ~bytes & Words.HIGH_BITS) >>> 7) * 0xFF;
    return (bytes & kept) | ('.' * Words.EACH_BYTE & ~kept);
  }

  /** Reads the hex columns as far as they go. The decoder checks all the rest. */
  private byte[] parse(String line) {
    int space = line.indexOf(' ');
    if (space < 0) {
      return new byte[0];
    }
    int hex = space + (canonical() ? 2 : 1);
    byte[] data = new byte[LINE];
    int count = 0;
    for (; count < LINE; count++) {
      int index = hex + column(count);
      if (index >= line.length() || line.charAt(index) == ' ') {
        break;
      }
      data[count] = (byte) (digit(line, index) << 4 | digit(line, index + 1));
    }
    return Arrays.copyOf(data, count);
  }

  private static int digit(String line, int index) {
    return index < line.length() ? Math.max(Character.digit(line.charAt(index), 16), 0) : 0;
  }

  private int column(int byteIndex) {
    return 3 * byteIndex + (byteIndex < HALF ? 0 : style.gap);
  }

  private int charactersColumn(long address) {
    return addressDigits(address) + 2 + column(LINE) + (canonical() ? 2 : 1);
  }

  private int addressDigits(long address) {
    return canonical() ? Math.max(8, (Long.SIZE - Long.numberOfLeadingZeros(address) + 3) / 4) : 4;
  }

  private boolean canonical() {
    return style == Style.CANONICAL;
  }
}
