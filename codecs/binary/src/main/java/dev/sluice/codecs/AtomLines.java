package dev.sluice.codecs;

import java.util.Arrays;

/** Runs a {@link LineFormat}. */
class AtomLines implements Format {
  private final LineFormat format;
  private final int atomSize;
  private final int lineSize;

  AtomLines(LineFormat format) {
    this.format = format;
    this.atomSize = format.bytesPerAtom();
    this.lineSize = format.bytesPerLine();
    if (atomSize < 1 || lineSize < 1 || lineSize % atomSize != 0) {
      throw new IllegalArgumentException(
          "%s has %d bytes per line and %d per atom. A line must hold one or more whole atoms."
              .formatted(format.getClass().getName(), lineSize, atomSize));
    }
  }

  @Override
  public int blockSize() {
    return lineSize;
  }

  @Override
  public String prefix() {
    return format.bufferPrefix();
  }

  @Override
  public void encode(byte[] data, int from, int to, long offset, Output out) {
    var text = new StringBuilder();
    byte[] atom = new byte[atomSize];
    for (int start = from; start < to; start += lineSize) {
      byte[] line = Arrays.copyOfRange(data, start, start + Math.min(lineSize, to - start));
      long lineOffset = offset + start - from;
      text.setLength(0);
      text.append(format.linePrefix(line, lineOffset));
      for (int i = 0; i < line.length; i += atomSize) {
        int length = Math.min(atomSize, line.length - i);
        System.arraycopy(line, i, atom, 0, length);
        Arrays.fill(atom, length, atomSize, (byte) 0);
        format.encodeAtom(atom, length, text);
      }
      out.write(text.append(format.lineSuffix(line, lineOffset)).toString());
    }
  }

  @Override
  public String suffix(long length) {
    return format.bufferSuffix(length);
  }

  @Override
  public Transcoder newDecoder(boolean strict) {
    return new VerifyingDecoder(this, format::decodeLine, strict);
  }
}
