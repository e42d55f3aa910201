package dev.sluice.codecs;

/** The definition of an encoding. It holds no state: all that varies follows from the offset. */
interface Format {
  /** The number of bytes that must be at hand before any of them can be encoded. */
  int blockSize();

  /** Encodes whole blocks, or the short last one, that lie at {@code offset} in the data. */
  void encode(byte[] data, int from, int to, long offset, Output out);

  default String prefix() {
    return "";
  }

  default String suffix(long length) {
    return "";
  }

  Transcoder newDecoder(boolean strict);
}
