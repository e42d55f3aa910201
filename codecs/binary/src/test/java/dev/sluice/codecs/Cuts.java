package dev.sluice.codecs;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import reactor.core.publisher.Flux;

/** Ways to cut an input into buffers. */
final class Cuts {
  private Cuts() {}

  static Flux<ByteBuffer> whole(byte[] input) {
    return Flux.just(ByteBuffer.wrap(input));
  }

  static Flux<ByteBuffer> byteByByte(byte[] input) {
    return Flux.range(0, input.length).map(i -> ByteBuffer.wrap(input, i, 1));
  }

  /** Chunks of any size, empty ones too, in every kind of buffer. */
  static Flux<ByteBuffer> atRandom(byte[] input, Random random) {
    List<ByteBuffer> chunks = new ArrayList<>();
    for (int from = 0; from < input.length; ) {
      int length = Math.min(random.nextInt(1 << random.nextInt(15)), input.length - from);
      ByteBuffer heap = ByteBuffer.wrap(input, from, length);
      chunks.add(
          switch (random.nextInt(4)) {
            case 0 -> heap;
            case 1 -> heap.slice();
            case 2 -> heap.asReadOnlyBuffer();
            default -> ByteBuffer.allocateDirect(length + 1).put((byte) 0).put(heap).position(1);
          });
      from += length;
    }
    return Flux.fromIterable(chunks);
  }
}
