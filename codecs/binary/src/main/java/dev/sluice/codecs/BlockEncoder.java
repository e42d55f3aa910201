package dev.sluice.codecs;

/** Hands a format whole blocks, and carries the remainder from one chunk to the next. */
final class BlockEncoder implements Transcoder {
  private final Format format;
  private final byte[] carry;
  private int carried;
  private long offset;
  private boolean started;

  BlockEncoder(Format format) {
    this.format = format;
    this.carry = new byte[format.blockSize()];
  }

  @Override
  public void update(byte[] in, int from, int to, Output out) {
    start(out);
    int next = from;
    if (carried > 0) {
      next = carry(in, from, Math.min(to - from, carry.length - carried));
      if (carried < carry.length) {
        return;
      }
      encodeCarry(out);
    }
    int remainder = (to - next) % carry.length;
    encode(in, next, to - remainder, out);
    carry(in, to - remainder, remainder);
  }

  @Override
  public void finish(Output out) {
    start(out);
    encodeCarry(out);
    out.write(format.suffix(offset));
  }

  private void start(Output out) {
    if (!started) {
      started = true;
      out.write(format.prefix());
    }
  }

  private int carry(byte[] in, int from, int count) {
    System.arraycopy(in, from, carry, carried, count);
    carried += count;
    return from + count;
  }

  private void encodeCarry(Output out) {
    encode(carry, 0, carried, out);
    carried = 0;
  }

  private void encode(byte[] data, int from, int to, Output out) {
    if (from < to) {
      format.encode(data, from, to, offset, out);
      offset += to - from;
    }
  }
}
