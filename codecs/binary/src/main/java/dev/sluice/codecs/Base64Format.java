package dev.sluice.codecs;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Base64 in lines of {@code columns} characters, or in one line if that is zero. */
record Base64Format(
    Base64Variant variant, boolean padded, int columns, LineEnd lineEnd, boolean finalLineEnd)
    implements Format {

  Base64Format(Base64Variant variant) {
    this(variant, true, 0, LineEnd.LF, false);
  }

  @Override
  public int blockSize() {
    return 3;
  }

  @Override
  public void encode(byte[] data, int from, int to, long offset, Output out) {
    ByteBuffer text = pad(variant.encoder().encode(ByteBuffer.wrap(data, from, to - from)));
    if (columns == 0) {
      out.adopt(text);
    } else {
      wrap(text, offset / 3 * 4, out);
    }
  }

  @Override
  public String suffix(long length) {
    return finalLineEnd && length > 0 ? lineEnd.text : "";
  }

  @Override
  public Transcoder newDecoder(boolean strict) {
    return new Base64Decoder(this, strict);
  }

  private ByteBuffer pad(ByteBuffer text) {
    int length = text.limit();
    if (!padded || length % 4 == 0) {
      return text;
    }
    byte[] whole = new byte[length + 4 - length % 4];
    Arrays.fill(whole, (byte) variant.pad());
    text.get(whole, 0, length);
    return ByteBuffer.wrap(whole);
  }

  /**
   * A line end goes before the character that needs it, so that only the suffix ends the text in
   * one.
   */
  private void wrap(ByteBuffer text, long written, Output out) {
    int length = text.limit();
    byte[] lines = out.reserve(length + (length / columns + 1L) * lineEnd.text.length());
    int end = out.size();
    int room = written == 0 ? columns : Math.floorMod(-written, columns);
    for (int next = 0; next < length; room = 0) {
      if (room == 0) {
        if (lineEnd == LineEnd.CRLF) {
          lines[end++] = '\r';
        }
        lines[end++] = '\n';
        room = columns;
      }
      int count = Math.min(room, length - next);
      System.arraycopy(text.array(), text.arrayOffset() + next, lines, end, count);
      next += count;
      end += count;
    }
    out.advanceTo(end);
  }
}
