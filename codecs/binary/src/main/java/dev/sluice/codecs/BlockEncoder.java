package dev.sluice.codecs;

import java.util.Arrays;

/** Hands a format whole blocks, and carries the remainder from one chunk to the next. */
final class BlockEncoder implements Transcoder {
  private final Format format;
  private byte[] carry = {};
  private int carried;
  private long offset;
  private boolean started;

  BlockEncoder(Format format) {
    this.format = format;
  }

  @Override
  public void update(byte[] in, int from, int to, Output out) {
    start(out);
    if (carried == 0) {
      encodeBlocks(in, from, to, out);
    } else {
      // Joining the input in a reused array is cheaper than joining two outputs in a new one.
      carry(in, from, to);
      encodeBlocks(carry, 0, carried, out);
    }
  }

  @Override
  public void finish(Output out) {
    start(out);
    encode(carry, 0, carried, out);
    out.write(format.suffix(offset));
  }

  private void start(Output out) {
    if (!started) {
      started = true;
      out.write(format.prefix());
    }
  }

  private void encodeBlocks(byte[] data, int from, int to, Output out) {
    int end = to - (to - from) % format.blockSize();
    encode(data, from, end, out);
    carried = 0;
    carry(data, end, to);
  }

  private void carry(byte[] data, int from, int to) {
    int needed = carried + to - from;
    if (needed > carry.length) {
      carry = Arrays.copyOf(carry, needed + format.blockSize());
    }
    System.arraycopy(data, from, carry, carried, to - from);
    carried = needed;
  }

  private void encode(byte[] data, int from, int to, Output out) {
    if (from < to) {
      format.encode(data, from, to, offset, out);
      offset += to - from;
    }
  }
}
