package dev.sluice.codecs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** All that a subscriber saw: the bytes, one character each, and the error's message if any. */
record Outcome(String bytes, @Nullable String error) {
  /** Reads the buffers only at the end, so that one that was reused shows as wrong bytes. */
  static Outcome of(Flux<ByteBuffer> results) {
    List<ByteBuffer> buffers = new ArrayList<>();
    String error = null;
    try {
      results.doOnNext(buffers::add).blockLast();
    } catch (MalformedEncodingException e) {
      error = e.getMessage();
    }
    assertThat(buffers).allMatch(ByteBuffer::hasRemaining);
    var bytes = new StringBuilder();
    buffers.forEach(buffer -> bytes.append(ISO_8859_1.decode(buffer)));
    return new Outcome(bytes.toString(), error);
  }

  static Outcome success(byte[] bytes) {
    return new Outcome(new String(bytes, ISO_8859_1), null);
  }
}
