package dev.sluice.codecs;

/** Reads UC, and gives out the bytes of a line only when all its checks have passed. */
final class UcDecoder extends TextDecoder {
  private enum Expecting {
    STAR,
    HEADER,
    DATA,
    CRC,
    LINE_FEED
  }

  private final byte[] line = new byte[UcFormat.LINE];
  private Expecting expecting = Expecting.STAR;
  private int length = UcFormat.LINE;
  private int filled;
  private int sequence;
  private long atomOffset;
  private int digits;
  private int topBits;
  private int high;

  UcDecoder(boolean strict) {
    super(strict);
  }

  @Override
  void accept(int character, long offset, Output out) {
    if (skips(character)) {
      return;
    }
    switch (expecting) {
      case STAR -> {
        if (strict && length < UcFormat.LINE) {
          throw unexpected(offset, "nothing after a short line", character);
        }
        require('*', character, offset);
        expecting = Expecting.HEADER;
      }
      case LINE_FEED -> {
        require('\n', character, offset);
        expecting = Expecting.STAR;
      }
      case HEADER, DATA, CRC -> acceptDigit(character, offset, out);
    }
  }

  @Override
  void end(long textLength, Output out) {
    if (expecting != Expecting.STAR) {
      throw truncated(textLength, "the rest of the line");
    }
  }

  private void acceptDigit(int character, long offset, Output out) {
    int value = UcFormat.ALPHABET.value(character);
    if (value < 0) {
      throw unexpected(offset, "a UC character", character);
    }
    switch (digits++) {
      case 0 -> {
        atomOffset = offset;
        topBits = value;
      }
      case 1 -> high = checkedByte(topBits / 8, value, "high", offset);
      default -> {
        digits = 0;
        acceptAtom(checkedByte(topBits % 8, value, "low", offset), out);
      }
    }
  }

  private static int checkedByte(int topBits, int digit, String which, long offset) {
    int value = 32 * topBits + digit % 32;
    if (UcFormat.parity(value) != digit / 32) {
      throw new MalformedEncodingException(offset, "the " + which + " byte has the wrong parity");
    }
    return value;
  }

  private void acceptAtom(int low, Output out) {
    switch (expecting) {
      case HEADER -> acceptHeader(low);
      case DATA -> acceptData(low);
      default -> acceptCrc(high << 8 | low, out);
    }
  }

  private void acceptHeader(int number) {
    if (high < 1 || high > UcFormat.LINE) {
      throw badAtom("the line length " + high + " is not from 1 to " + UcFormat.LINE);
    }
    if (number != sequence) {
      throw badAtom("the line has sequence number " + number + ", not " + sequence);
    }
    length = high;
    filled = 0;
    expecting = Expecting.DATA;
  }

  private void acceptData(int low) {
    line[filled++] = (byte) high;
    line[filled++] = (byte) low;
    if (filled > length && low != 0) {
      throw badAtom("the filler byte is not zero");
    }
    if (filled >= length) {
      expecting = Expecting.CRC;
    }
  }

  private void acceptCrc(int crc, Output out) {
    if (crc != UcFormat.crc(line, length, sequence)) {
      throw badAtom("the CRC does not match the line");
    }
    out.write(line, 0, length);
    sequence = (sequence + 1) % 256;
    expecting = strict ? Expecting.LINE_FEED : Expecting.STAR;
  }

  private MalformedEncodingException badAtom(String fault) {
    return new MalformedEncodingException(atomOffset, fault);
  }
}
