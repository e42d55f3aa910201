package dev.sluice.codecs;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Cuts an encoder's output into lines, for one subscription. */
final class LineSplitter {
  private final Output line = new Output();

  private LineSplitter() {}

  static Flux<String> split(Flux<ByteBuffer> text) {
    return Flux.defer(
        () -> {
          var splitter = new LineSplitter();
          return text.concatMap(chunk -> Flux.fromIterable(splitter.linesEndingIn(chunk)), 0)
              .onErrorStop()
              .concatWith(Mono.defer(splitter::lastLine));
        });
  }

  private List<String> linesEndingIn(ByteBuffer chunk) {
    List<String> lines = new ArrayList<>();
    int start = chunk.arrayOffset();
    int end = start + chunk.limit();
    byte[] text = chunk.array();
    for (int i = start; i < end; i++) {
      if (text[i] == '\n') {
        line.write(text, start, i - start);
        String ended = line.takeString();
        lines.add(ended.endsWith("\r") ? ended.substring(0, ended.length() - 1) : ended);
        start = i + 1;
      }
    }
    line.write(text, start, end - start);
    return lines;
  }

  private Mono<String> lastLine() {
    return line.size() > 0 ? Mono.just(line.takeString()) : Mono.empty();
  }
}
