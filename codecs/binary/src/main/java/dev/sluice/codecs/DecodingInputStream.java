package dev.sluice.codecs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Drives a decoder from a blocking reader. */
final class DecodingInputStream extends InputStream {
  private final Transcoder decoder;
  private final InputStream source;
  private final OnClose onClose;
  private final byte[] text = new byte[8192];
  private final Output out = new Output();
  private ByteBuffer ready = ByteBuffer.allocate(0);
  private @Nullable RuntimeException failure;
  private boolean ended;
  private boolean closed;

  DecodingInputStream(Transcoder decoder, InputStream source, OnClose onClose) {
    this.decoder = decoder;
    this.source = Objects.requireNonNull(source, "source");
    this.onClose = Objects.requireNonNull(onClose, "onClose");
  }

  @Override
  public int read() throws IOException {
    return fill() ? ready.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] data, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, data.length);
    if (length == 0) {
      return 0;
    }
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, ready.remaining());
    ready.get(data, offset, count);
    return count;
  }

  @Override
  public int available() {
    return closed ? 0 : ready.remaining();
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      if (onClose == OnClose.CLOSE) {
        source.close();
      }
    }
  }

  /** Whether there is a byte to read. A failure waits until the bytes before it have been read. */
  private boolean fill() throws IOException {
    if (closed) {
      throw new IOException("The stream is closed.");
    }
    while (!ready.hasRemaining()) {
      if (failure != null) {
        throw failure;
      }
      if (ended) {
        return false;
      }
      decode(source.read(text));
    }
    return true;
  }

  private void decode(int count) {
    ended = count < 0;
    try {
      if (ended) {
        decoder.finish(out);
      } else {
        decoder.update(text, 0, count, out);
      }
    } catch (RuntimeException e) {
      failure = e;
    }
    ready = out.take();
  }
}
