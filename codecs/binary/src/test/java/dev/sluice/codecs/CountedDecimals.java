package dev.sluice.codecs;

/** A format that uses every hook of the extension point. */
final class CountedDecimals implements LineFormat {
  @Override
  public int bytesPerAtom() {
    return 1;
  }

  @Override
  public int bytesPerLine() {
    return 4;
  }

  @Override
  public String bufferPrefix() {
    return "décimal\n";
  }

  @Override
  public String linePrefix(byte[] line, long offset) {
    return offset + ":";
  }

  @Override
  public void encodeAtom(byte[] atom, int length, StringBuilder text) {
    text.append(' ').append(atom[0]);
  }

  @Override
  public String lineSuffix(byte[] line, long offset) {
    return " (" + line.length + ")\n";
  }

  @Override
  public String bufferSuffix(long length) {
    return "total " + length + "\n";
  }

  @Override
  public byte[] decodeLine(String line) {
    String[] words = line.split(" ", -1);
    byte[] data = new byte[Math.max(words.length - 2, 0)];
    for (int i = 0; i < data.length; i++) {
      data[i] = Byte.parseByte(words[i + 1]);
    }
    return data;
  }
}
