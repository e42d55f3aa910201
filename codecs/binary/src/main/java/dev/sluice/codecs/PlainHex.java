package dev.sluice.codecs;

/** Two hexadecimal digits for each byte. */
final class PlainHex implements Format {
  static final PlainHex LOWER = new PlainHex("abcdef");
  static final PlainHex UPPER = new PlainHex("ABCDEF");

  private final Alphabet alphabet;
  private final short[] pairs = new short[256];

  private PlainHex(String letters) {
    alphabet = new Alphabet(Alphabet.DIGITS + letters);
    for (int i = 0; i < pairs.length; i++) {
      pairs[i] = (short) (alphabet.character(i >> 4) | alphabet.character(i & 15) << 8);
    }
  }

  Alphabet alphabet() {
    return alphabet;
  }

  /** Writes the two digits of the low byte of {@code value}. */
  void put(byte[] text, int index, int value) {
    Words.putShort(text, index, pairs[value & 0xFF]);
  }

  @Override
  public int blockSize() {
    return 1;
  }

  @Override
  public void encode(byte[] data, int from, int to, long offset, Output out) {
    int length = to - from;
    byte[] text = out.reserve(2L * length);
    int start = out.size();
    for (int i = 0; i < length; i++) {
      put(text, start + 2 * i, data[from + i]);
    }
    out.advanceTo(start + 2 * length);
  }

  @Override
  public Transcoder newDecoder(boolean strict) {
    return new HexDecoder(alphabet, strict);
  }
}
