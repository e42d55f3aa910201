package dev.sluice.documents.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.sluice.documents.DocumentException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** Inflates the members of one gzip stream (RFC 1952), as its bytes are pushed in. */
final class Gunzip {
  private static final int PIECE = 64 * 1024;

  /** The parts of a member in order, each with the header's flag that says it is there. */
  private enum Part {
    HEADER(0),
    EXTRA_LENGTH(4),
    EXTRA(4),
    NAME(8),
    COMMENT(16),
    HEADER_CHECK(2),
    DATA(0),
    TRAILER(0);

    final int flag;

    Part(int flag) {
      this.flag = flag;
    }
  }

  private final CRC32 crc = new CRC32();
  private final ByteBuffer field = ByteBuffer.allocate(10).order(ByteOrder.LITTLE_ENDIAN);
  private @Nullable Inflater inflater;
  private Part part = Part.HEADER;
  private int flags;
  private int extraLeft;
  private boolean closed;

  /** What these bytes inflate to. A fault waits for demand, so that it overtakes no piece. */
  Flux<ByteBuffer> inflate(ByteBuffer in, boolean last) {
    return Flux.generate(
        sink -> {
          ByteBuffer piece = next(in);
          if (piece != null) {
            sink.next(piece);
          } else if (last && (part != Part.HEADER || field.position() > 0)) {
            sink.error(fault("more gzip data, but the file is cut short"));
          } else {
            sink.complete();
          }
        });
  }

  /** Frees the native memory. A cancellation may call it from another thread. */
  synchronized void close() {
    closed = true;
    if (inflater != null) {
      inflater.end();
    }
  }

  private synchronized @Nullable ByteBuffer next(ByteBuffer in) {
    while (!closed && (part == Part.DATA || in.hasRemaining())) {
      if (part != Part.DATA) {
        frame(in);
        continue;
      }
      ByteBuffer piece = data(in);
      if (piece.hasRemaining()) {
        return piece;
      } else if (part == Part.DATA) {
        break;
      }
    }
    return null;
  }

  private ByteBuffer data(ByteBuffer in) {
    Inflater data = inflater == null ? new Inflater(true) : inflater;
    inflater = data;
    ByteBuffer piece = ByteBuffer.allocate((int) Math.min(PIECE, 512 + 16L * in.remaining()));
    try {
      data.setInput(in);
      data.inflate(piece);
    } catch (DataFormatException e) {
      throw fault("valid gzip data, but the file is damaged");
    }
    crc.update(piece.array(), 0, piece.position());
    if (data.finished()) {
      advance();
    }
    return piece.flip();
  }

  /** Takes a byte of what surrounds the data. */
  private void frame(ByteBuffer in) {
    boolean whole =
        switch (part) {
          case HEADER -> header(in.get());
          case EXTRA_LENGTH, HEADER_CHECK -> field.put(in.get()).position() == 2;
          case EXTRA -> {
            in.position(in.position() + Math.min(extraLeft, 1));
            yield --extraLeft <= 0;
          }
          case NAME, COMMENT -> in.get() == 0;
          default -> field.put(in.get()).position() == 8;
        };
    if (!whole) {
      return;
    } else if (part == Part.EXTRA_LENGTH) {
      extraLeft = field.getChar(0);
    } else if (part == Part.TRAILER) {
      verify(requireNonNull(inflater));
    }
    advance();
  }

  private boolean header(byte next) {
    int index = field.position();
    if (index == 0 && next == 0) {
      // Tapes and some archivers pad with zeros.
      return false;
    } else if (index < 3 && next != "\u001F\u008B\u0008".getBytes(ISO_8859_1)[index]) {
      throw fault("a gzip header or the end of the file, but there are other bytes");
    }
    flags = index == 3 ? next : flags;
    return field.put(next).position() == 10;
  }

  private void verify(Inflater data) {
    if (field.getInt(0) != (int) crc.getValue()
        || field.getInt(4) != (int) data.getBytesWritten()) {
      throw fault("gzip data that matches its checksum and length, but the file is damaged");
    }
    data.reset();
    crc.reset();
  }

  @SuppressWarnings("EnumOrdinal") // The parts are declared in their order.
  private void advance() {
    field.clear();
    Part[] parts = Part.values();
    do {
      part = parts[(part.ordinal() + 1) % parts.length];
    } while ((flags & part.flag) != part.flag);
  }

  private static DocumentException fault(String expected) {
    return new DocumentException(0, 0, null, expected);
  }
}
