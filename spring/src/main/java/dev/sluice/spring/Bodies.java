package dev.sluice.spring;

import dev.sluice.mapping.Binary;
import dev.sluice.seal.Seal;
import java.nio.ByteBuffer;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import reactor.core.publisher.Flux;

/** Between Spring's pooled buffers and the plain ones of {@link Binary} and the codecs. */
public final class Bodies {
  private Bodies() {}

  /**
   * A body as bytes that need no release. Each buffer is copied and released, as are those that its
   * source discards after an error or a cancellation.
   */
  public static Flux<ByteBuffer> bytes(Publisher<? extends DataBuffer> body) {
    return Seal.result(
        Flux.from(body)
            .map(Bodies::copyAndRelease)
            // Fused with a later operator's queue, the map would be skipped for what that discards.
            .hide()
            .doOnDiscard(DataBuffer.class, DataBufferUtils::release));
  }

  /** A body as content to store, read as {@link #bytes} does. */
  public static Binary binary(Publisher<? extends DataBuffer> body) {
    return Binary.of(bytes(body));
  }

  /** Bytes as a body. They are not copied, and the buffers are not pooled, so none can leak. */
  public static Flux<DataBuffer> buffers(Publisher<ByteBuffer> bytes) {
    return Seal.result(Flux.from(bytes).map(DefaultDataBufferFactory.sharedInstance::wrap));
  }

  private static ByteBuffer copyAndRelease(DataBuffer buffer) {
    try {
      byte[] copy = new byte[buffer.readableByteCount()];
      buffer.read(copy);
      return ByteBuffer.wrap(copy);
    } finally {
      DataBufferUtils.release(buffer);
    }
  }
}
