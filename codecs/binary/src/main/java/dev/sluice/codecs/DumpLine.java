package dev.sluice.codecs;

import static dev.sluice.codecs.Words.EACH_BYTE;
import static dev.sluice.codecs.Words.HIGH_BITS;

import java.util.stream.IntStream;

/** The layout of a full line of a hex dump: an address, sixteen cells, sixteen characters. */
enum DumpLine {
  CLASSIC(2, 'z', 0),
  CANONICAL(1, '~', ' ' * EACH_BYTE);

  static final int BYTES = 16;
  private static final int HALF = BYTES / 2;
  private static final int FOUR_SPACES = 0x20202020;

  /** Two upper-case digits and a space for each byte. As a constant, it needs no bounds checks. */
  private static final long[] CELLS =
      IntStream.range(0, 256)
          .mapToLong(b -> (PlainHex.UPPER.digits(b) & 0xFFFF) | ' ' << 16)
          .toArray();

  /** The extra spaces between the two halves. */
  private final int gap;

  private final char lastPrintable;

  /** The bit that makes a letter lower case, and that digits and spaces already have. */
  private final long caseBits;

  DumpLine(int gap, char lastPrintable, long caseBits) {
    this.gap = gap;
    this.lastPrintable = lastPrintable;
    this.caseBits = caseBits;
  }

  /** Where a byte's cell starts, counted from the first cell. */
  int cellColumn(int byteIndex) {
    return 3 * byteIndex + (byteIndex < HALF ? 0 : gap);
  }

  int firstCell(long address) {
    return addressDigits(address) + 2;
  }

  int firstCharacter(long address) {
    return firstCell(address) + cellColumn(BYTES) + (this == CANONICAL ? 2 : 1);
  }

  int length(long address) {
    return firstCharacter(address) + BYTES + (this == CANONICAL ? 2 : 1);
  }

  /** Writes a line and returns its end. A write may overrun, and the next one then covers that. */
  int put(byte[] data, int from, long address, byte[] text, int index) {
    long first = Words.getLong(data, from);
    long second = Words.getLong(data, from + HALF);
    int cells = putAddress(address, text, index);
    putCells(first, text, cells);
    putCells(second, text, cells + cellColumn(HALF));
    int next = cells + cellColumn(BYTES) + 1;
    if (this == CANONICAL) {
      text[next++] = '|';
    }
    Words.putLong(text, next, printable(first));
    Words.putLong(text, next + HALF, printable(second));
    next += BYTES;
    if (this == CANONICAL) {
      text[next++] = '|';
    }
    text[next] = '\n';
    return next + 1;
  }

  private int addressDigits(long address) {
    return this == CLASSIC ? 4 : Math.max(8, 16 - Long.numberOfLeadingZeros(address) / 4);
  }

  private int putAddress(long address, byte[] text, int index) {
    if (this == CLASSIC) {
      long digits = (cell(address, 1) & 0xFFFF) | (cell(address, 0) & 0xFFFF) << 16;
      Words.putLong(text, index, digits | (long) ':' << 32 | (long) ' ' << 40);
      return index + 6;
    }
    int count = addressDigits(address);
    long leading = Long.reverseBytes(address << (Long.SIZE - 4 * count));
    Words.putLong(text, index, PlainHex.LOWER.digits(leading & 0xFFFFFFFFL));
    if (count > Long.BYTES) {
      Words.putLong(text, index + Long.BYTES, PlainHex.LOWER.digits(leading >>> 32));
    }
    Words.putInt(text, index + count, FOUR_SPACES);
    return index + count + 2;
  }

  /** Eight cells of three characters fill three words; the third and sixth straddle two. */
  private void putCells(long bytes, byte[] text, int index) {
    long third = cell(bytes, 2);
    Words.putLong(text, index, cell(bytes, 0) | cell(bytes, 1) << 24 | third << 48 | caseBits);
    long sixth = cell(bytes, 5);
    long middle = third >>> 16 | cell(bytes, 3) << 8 | cell(bytes, 4) << 32 | sixth << 56;
    Words.putLong(text, index + 8, middle | caseBits);
    long last = sixth >>> 8 | cell(bytes, 6) << 16 | cell(bytes, 7) << 40;
    Words.putLong(text, index + 16, last | caseBits);
    Words.putInt(text, index + 24, FOUR_SPACES);
  }

  private static long cell(long bytes, int place) {
    return CELLS[(int) (bytes >>> (Byte.SIZE * place)) & 0xFF];
  }

  /** Turns each of eight bytes that is not printable into a dot. */
  private long printable(long bytes) {
    long low = bytes & ~HIGH_BITS;
    long fromSpace = low + (0x80 - ' ') * EACH_BYTE;
    long pastLast = low + (0x7F - lastPrintable) * EACH_BYTE;
    long kept = ((fromSpace & ~(pastLast | bytes) & HIGH_BITS) >>> 7) * 0xFF;
    return (bytes & kept) | ('.' * EACH_BYTE & ~kept);
  }
}
