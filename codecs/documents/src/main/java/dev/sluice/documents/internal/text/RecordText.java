package dev.sluice.documents.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One record on its way out: text, with streams of encoded bytes in between. */
public final class RecordText {
  public final StringBuilder text = new StringBuilder(128);
  private final List<Publisher<ByteBuffer>> before = new ArrayList<>(0);

  /** Adds a stream between quotes. */
  public void quoted(Flux<ByteBuffer> stream) {
    text.append('"');
    stream(stream);
    text.append('"');
  }

  public void stream(Flux<ByteBuffer> stream) {
    before.add(flush());
    before.add(stream);
  }

  public Publisher<ByteBuffer> bytes() {
    Mono<ByteBuffer> rest = flush();
    return before.isEmpty() ? rest : Flux.concat(before).concatWith(rest);
  }

  /** Whether UTF-8 has no form for the character at this index. */
  public static boolean isLoneSurrogate(String text, int index) {
    char c = text.charAt(index);
    return Character.isHighSurrogate(c)
        ? index + 1 == text.length() || !Character.isLowSurrogate(text.charAt(index + 1))
        : Character.isLowSurrogate(c)
            && (index == 0 || !Character.isHighSurrogate(text.charAt(index - 1)));
  }

  private Mono<ByteBuffer> flush() {
    ByteBuffer bytes = ByteBuffer.wrap(text.toString().getBytes(UTF_8));
    text.setLength(0);
    return Mono.just(bytes);
  }
}
