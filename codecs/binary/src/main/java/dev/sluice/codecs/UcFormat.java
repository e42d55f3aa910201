package dev.sluice.codecs;

/** Sun's UC: a parity bit for each byte, and a length, sequence number and CRC for each line. */
final class UcFormat implements LineFormat {
  static final int LINE = 48;
  static final Alphabet ALPHABET =
      new Alphabet(Alphabet.DIGITS + Alphabet.UPPER + Alphabet.LOWER + "()");

  Format toFormat() {
    return new AtomLines(this) {
      @Override
      public Transcoder newDecoder(boolean strict) {
        return new UcDecoder(strict);
      }
    };
  }

  @Override
  public int bytesPerAtom() {
    return 2;
  }

  @Override
  public int bytesPerLine() {
    return LINE;
  }

  @Override
  public String linePrefix(byte[] line, long offset) {
    return appendAtom(new StringBuilder("*"), line.length, sequence(offset)).toString();
  }

  @Override
  public void encodeAtom(byte[] atom, int length, StringBuilder text) {
    appendAtom(text, atom[0] & 0xFF, atom[1] & 0xFF);
  }

  @Override
  public String lineSuffix(byte[] line, long offset) {
    int crc = crc(line, line.length, sequence(offset));
    return appendAtom(new StringBuilder(), crc >> 8, crc & 0xFF).append('\n').toString();
  }

  /** The plain remainder by x^16 + x^12 + x^5 + 1. With no zero bits appended, it is not XMODEM. */
  static int crc(byte[] line, int length, int sequence) {
    int register = length << 8 | sequence;
    for (int i = 0; i < length; i++) {
      // Divides by the byte that is shifted out, all eight bits at once.
      int quotient = (register >> 8) ^ (register >> 12);
      int shifted = register << 8 | (line[i] & 0xFF);
      register = (shifted ^ (quotient << 12) ^ (quotient << 5) ^ quotient) & 0xFFFF;
    }
    return register;
  }

  static int parity(int unsignedByte) {
    return Integer.bitCount(unsignedByte) & 1;
  }

  private static int sequence(long offset) {
    return (int) (offset / LINE % 256);
  }

  private static StringBuilder appendAtom(StringBuilder text, int high, int low) {
    return text.append(ALPHABET.character(8 * (high / 32) + low / 32))
        .append(ALPHABET.character(32 * parity(high) + high % 32))
        .append(ALPHABET.character(32 * parity(low) + low % 32));
  }
}
