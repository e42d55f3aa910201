package dev.sluice.documents.internal.io;

import dev.sluice.codecs.Encodings;
import dev.sluice.mapping.Binary;
import java.nio.ByteBuffer;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** Streams of bytes as the formats want them. */
public final class Bytes {
  private static final int PIECE = 64 * 1024;

  private Bytes() {}

  /** Views of at most 64 KiB, so that a huge buffer is not parsed ahead of demand. */
  public static Flux<ByteBuffer> inPieces(Publisher<? extends ByteBuffer> bytes) {
    return Flux.from(bytes).concatMap(Bytes::pieces, 0);
  }

  /** Content as Base64 in ASCII, chunk by chunk. */
  public static Flux<ByteBuffer> base64(Binary content) {
    return Encodings.base64().encode(inPieces(content.read()));
  }

  static Flux<ByteBuffer> pieces(ByteBuffer buffer) {
    int length = buffer.remaining();
    return Flux.range(0, (int) ((length + PIECE - 1L) / PIECE))
        .map(i -> buffer.slice(buffer.position() + i * PIECE, Math.min(PIECE, length - i * PIECE)));
  }
}
