package dev.sluice.codecs;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;

/** Drives an encoder from a blocking writer. */
final class EncodingOutputStream extends OutputStream {
  private static final int CHUNK = 48 * 1024;

  private final Transcoder encoder;
  private final OutputStream target;
  private final OnClose onClose;
  private final Output out = new Output();
  private boolean closed;

  EncodingOutputStream(Transcoder encoder, OutputStream target, OnClose onClose) {
    this.encoder = encoder;
    this.target = Objects.requireNonNull(target, "target");
    this.onClose = Objects.requireNonNull(onClose, "onClose");
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] data, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, data.length);
    if (closed) {
      throw new IOException("The stream is closed.");
    }
    for (int next = offset, end = offset + length; next < end; ) {
      int count = Math.min(CHUNK, end - next);
      encoder.update(data, next, next + count, out);
      drain();
      next += count;
    }
  }

  @Override
  public void flush() throws IOException {
    if (!closed) {
      target.flush();
    }
  }

  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    if (onClose == OnClose.CLOSE) {
      try (target) {
        finish();
      }
    } else {
      finish();
    }
  }

  private void finish() throws IOException {
    encoder.finish(out);
    drain();
    target.flush();
  }

  private void drain() throws IOException {
    if (out.size() > 0) {
      ByteBuffer text = out.take();
      target.write(text.array(), text.arrayOffset(), text.limit());
    }
  }
}
