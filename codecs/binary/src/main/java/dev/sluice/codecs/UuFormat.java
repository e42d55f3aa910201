package dev.sluice.codecs;

/** uuencode. Sun's form writes zero as a space, not a backtick, and fills with ones, not zeros. */
record UuFormat(String name, int mode, boolean sun) implements LineFormat {
  static final int LINE = 45;

  UuFormat {
    if (name.isBlank() || name.contains("\n") || name.contains("\r")) {
      throw new IllegalArgumentException("A uuencoded file needs a name of one line.");
    }
    if (!Integer.toString(mode).matches("[0-7]{1,4}")) {
      throw new IllegalArgumentException(
          "The mode " + mode + " is not valid. Give it as it is printed, such as 644.");
    }
  }

  Format toFormat() {
    return new AtomLines(this) {
      @Override
      public Transcoder newDecoder(boolean strict) {
        return strict ? super.newDecoder(true) : new UuDecoder();
      }
    };
  }

  @Override
  public int bytesPerAtom() {
    return 3;
  }

  @Override
  public int bytesPerLine() {
    return LINE;
  }

  @Override
  public String bufferPrefix() {
    return "begin " + mode + " " + name + "\n";
  }

  @Override
  public String linePrefix(byte[] line, long offset) {
    return String.valueOf(character(line.length));
  }

  @Override
  public void encodeAtom(byte[] atom, int length, StringBuilder text) {
    int bits = 0;
    for (int i = 0; i < 3; i++) {
      bits = bits << 8 | (sun && i >= length ? 1 : atom[i] & 0xFF);
    }
    for (int shift = 18; shift >= 0; shift -= 6) {
      text.append(character(bits >> shift & 63));
    }
  }

  @Override
  public String bufferSuffix(long length) {
    return character(0) + "\nend\n";
  }

  @Override
  public byte[] decodeLine(String line) {
    return data(line);
  }

  /** The bytes of a line in either form. Characters missing from its end count as spaces. */
  static byte[] data(String line) {
    byte[] data = new byte[value(line, 0)];
    for (int i = 0; i < data.length; i++) {
      int index = 1 + i * 8 / 6;
      int twelveBits = value(line, index) << 6 | value(line, index + 1);
      data[i] = (byte) (twelveBits >> (4 - i * 8 % 6));
    }
    return data;
  }

  private static int value(String line, int index) {
    return index < line.length() ? (line.charAt(index) - ' ') & 63 : 0;
  }

  private char character(int value) {
    return value == 0 && !sun ? '`' : (char) (' ' + value);
  }
}
