package dev.sluice.documents.internal.records;

import dev.sluice.documents.BadRecord;
import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.io.Unpacker;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Turns one document into objects, as its bytes are pushed in. */
public interface PushParser {
  /** Takes a piece, and adds an object or a {@link BadRecord} for each record that is ready. */
  void feed(ByteBuffer piece, boolean last, List<Object> out);

  /** Runs a new parser for each subscriber, at most a piece or two ahead of its demand. */
  static <T> Flux<T> run(
      Supplier<PushParser> parsers,
      Publisher<? extends ByteBuffer> bytes,
      Class<T> type,
      @Nullable Consumer<BadRecord> handler) {
    return Flux.defer(() -> batches(parsers.get(), bytes))
        .flatMapIterable(batch -> batch, 1)
        .handle(
            (item, sink) -> {
              if (item instanceof Throwable failure) {
                sink.error(failure);
              } else if (!(item instanceof BadRecord bad)) {
                sink.next(type.cast(item));
              } else if (handler == null) {
                sink.error(bad.reason());
              } else {
                handler.accept(bad);
              }
            });
  }

  /** A failure travels as an item, so that it cannot overtake the records before it. */
  private static Flux<List<Object>> batches(
      PushParser parser, Publisher<? extends ByteBuffer> bytes) {
    return Unpacker.text(bytes)
        .map(piece -> parser.batch(piece, false))
        .concatWith(Mono.fromSupplier(() -> parser.batch(ByteBuffer.allocate(0), true)))
        .onErrorResume(failure -> Mono.just(List.of(failure)));
  }

  private List<Object> batch(ByteBuffer piece, boolean last) {
    List<Object> out = new ArrayList<>();
    try {
      feed(piece, last, out);
    } catch (DocumentException e) {
      out.add(e);
    }
    return out;
  }
}
