package dev.sluice.codecs;

import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SynchronousSink;

/** Drives a transcoder for one subscription: at most one buffer out for each buffer in. */
final class FluxTranscoding {
  private final Transcoder transcoder;
  private final Output out = new Output();
  private byte[] copy = {};

  private FluxTranscoding(Transcoder transcoder) {
    this.transcoder = transcoder;
  }

  static Flux<ByteBuffer> of(Publisher<? extends ByteBuffer> source, Supplier<Transcoder> passes) {
    // Fusion would drop the output that comes with an error.
    Flux<ByteBuffer> chunks = Flux.<ByteBuffer>from(source).hide();
    return Flux.defer(
        () -> {
          var pass = new FluxTranscoding(passes.get());
          // A later onErrorContinue must not skip a bad chunk and go on.
          return chunks.handle(pass::update).onErrorStop().concatWith(Flux.defer(pass::finish));
        });
  }

  private void update(ByteBuffer chunk, SynchronousSink<ByteBuffer> sink) {
    try {
      consume(chunk);
      emit(sink);
    } catch (RuntimeException failure) {
      emit(sink);
      sink.error(failure);
    }
  }

  private void consume(ByteBuffer chunk) {
    int length = chunk.remaining();
    if (chunk.hasArray()) {
      int from = chunk.arrayOffset() + chunk.position();
      transcoder.update(chunk.array(), from, from + length, out);
    } else {
      if (copy.length < length) {
        copy = new byte[length];
      }
      chunk.get(chunk.position(), copy, 0, length);
      transcoder.update(copy, 0, length, out);
    }
  }

  private void emit(SynchronousSink<ByteBuffer> sink) {
    if (out.size() > 0) {
      sink.next(out.take());
    }
  }

  private Publisher<ByteBuffer> finish() {
    try {
      transcoder.finish(out);
      return rest();
    } catch (RuntimeException failure) {
      return rest().concatWith(Mono.error(failure));
    }
  }

  private Mono<ByteBuffer> rest() {
    return out.size() > 0 ? Mono.just(out.take()) : Mono.empty();
  }
}
