package dev.sluice.codecs;

import static dev.sluice.codecs.DumpLine.BYTES;

import java.util.Arrays;

/** A hex dump whose first byte has the address {@code start}. */
record HexDump(DumpLine layout, long start) implements Format {
  @Override
  public int blockSize() {
    return BYTES;
  }

  @Override
  public void encode(byte[] data, int from, int to, long offset, Output out) {
    int length = to - from;
    long address = start + offset;
    if (length < BYTES) {
      encodeShortLine(Arrays.copyOfRange(data, from, to), address, out);
      return;
    }
    byte[] text = out.reserve((long) length / BYTES * layout.length(address + length));
    int end = out.size();
    for (int i = 0; i < length; i += BYTES) {
      end = layout.put(data, from + i, address + i, text, end);
    }
    out.advanceTo(end);
  }

  @Override
  public String suffix(long length) {
    long end = start + length;
    return layout == DumpLine.CANONICAL && end != 0 ? String.format("%08x\n", end) : "";
  }

  @Override
  public Transcoder newDecoder(boolean strict) {
    return new VerifyingDecoder(this, this::parse, strict);
  }

  /** Writes a full line, then takes out what stands for the missing bytes. */
  private void encodeShortLine(byte[] data, long address, Output out) {
    byte[] text = new byte[layout.length(address)];
    layout.put(Arrays.copyOf(data, BYTES), 0, address, text, 0);
    int cells = layout.firstCell(address);
    Arrays.fill(
        text, cells + layout.cellColumn(data.length), cells + layout.cellColumn(BYTES), (byte) ' ');
    int characters = layout.firstCharacter(address);
    out.write(text, 0, characters + data.length);
    out.write(text, characters + BYTES, text.length - characters - BYTES);
  }

  /** Reads the cells as far as they go. The decoder's comparison finds any fault. */
  private byte[] parse(String line) {
    int space = line.indexOf(' ');
    if (space < 0) {
      return new byte[0];
    }
    int cells = space + (layout == DumpLine.CANONICAL ? 2 : 1);
    byte[] data = new byte[BYTES];
    int count = 0;
    for (; count < BYTES; count++) {
      int index = cells + layout.cellColumn(count);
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
}
