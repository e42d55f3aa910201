package dev.sluice.benchmarks.codecs;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** The same input made ready for both sides. Each side hands every result to a consumer. */
record Contest(Consumer<Consumer<Object>> sluice, Consumer<Consumer<Object>> peer) {
  /** Sluice takes all the chunks in one subscription; the peer is called once for each piece. */
  static <T> Contest of(
      List<byte[]> chunks,
      Function<Publisher<ByteBuffer>, Flux<ByteBuffer>> codec,
      List<T> pieces,
      Function<T, Object> oneShot) {
    Flux<ByteBuffer> source = Flux.fromIterable(chunks).map(ByteBuffer::wrap);
    return new Contest(
        results -> source.transform(codec).doOnNext(results).blockLast(),
        results -> pieces.forEach(piece -> results.accept(oneShot.apply(piece))));
  }

  static List<byte[]> cut(byte[] input, int size) {
    List<byte[]> chunks = new ArrayList<>();
    for (int from = 0; from < input.length; from += size) {
      chunks.add(Arrays.copyOfRange(input, from, Math.min(from + size, input.length)));
    }
    return chunks;
  }
}
