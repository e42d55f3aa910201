package dev.sluice.documents.tables;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Lets a stream be read again from its start, by keeping what has passed in a temporary file. */
final class Spool {
  private static final int PIECE = 64 * 1024;

  private final InputStream stream;

  /** A channel would close when a cancelled pass interrupts its thread. */
  private volatile @Nullable RandomAccessFile file;

  private volatile @Nullable Path path;
  private volatile boolean closed;
  private long kept;
  private long taken;

  Spool(InputStream stream) {
    this.stream = stream;
  }

  /** All of the stream. A pass that does not {@code keep} what it reads must be the last. */
  Flux<ByteBuffer> read(boolean keep) {
    return Flux.<ByteBuffer, Long>generate(
            () -> 0L,
            (position, sink) -> {
              try {
                byte[] piece = new byte[PIECE];
                int length = read(position, piece, keep);
                if (length < 0) {
                  sink.complete();
                } else {
                  sink.next(ByteBuffer.wrap(piece, 0, length));
                }
                return position + length;
              } catch (IOException e) {
                throw new SluiceException("Cannot read the input, or keep a copy of it: " + e, e);
              }
            })
        .subscribeOn(Schedulers.boundedElastic());
  }

  /** It takes no lock, as a cancelled pass may still be waiting for the stream. */
  void close() {
    closed = true;
    try {
      if (file != null) {
        file.close();
      }
      if (path != null) {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private synchronized int read(long position, byte[] piece, boolean keep) throws IOException {
    if (position < kept) {
      file().seek(position);
      return file().read(piece);
    } else if (position < taken || (keep && kept < taken)) {
      throw new InvalidInputException("A stream can be imported only once.");
    }
    int length = stream.read(piece);
    if (length > 0) {
      taken += length;
      if (keep && !closed) {
        file().seek(kept);
        file().write(piece, 0, length);
        kept += length;
      }
    }
    return length;
  }

  private RandomAccessFile file() throws IOException {
    RandomAccessFile open = file;
    if (open == null) {
      Path made = Files.createTempFile("sluice-", ".spool");
      path = made;
      open = new RandomAccessFile(made.toFile(), "rw");
      file = open;
    }
    return open;
  }
}
