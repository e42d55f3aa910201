package dev.sluice.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import reactor.core.publisher.Flux;

/** Documents in memory, for tests. */
public final class Texts {
  private Texts() {}

  public static Flux<ByteBuffer> cut(byte[] bytes, int size) {
    return Flux.range(0, (bytes.length + size - 1) / size)
        .map(
            i ->
                ByteBuffer.wrap(bytes, i * size, Math.min(size, bytes.length - i * size))
                    .asReadOnlyBuffer());
  }

  /** Short lists of texts made of what troubles a format, and of nulls. */
  public static Arbitrary<List<String>> awkward() {
    return Arbitraries.of(
            "a", "é", "😀", "\"", ",", ";", "\t", "\r", "\n", " ", "'", "=", "-", "\0", "\\N",
            "\uFEFF", "\uFFFD", "NULL")
        .list()
        .ofMaxSize(4)
        .map(parts -> String.join("", parts))
        .injectNull(0.2)
        .list()
        .ofMaxSize(8);
  }

  /** The objects, which must be the same whether the bytes come whole or one by one. */
  static <T> List<T> read(RecordFormat<T> format, byte[] bytes) {
    List<T> whole = format.read(cut(bytes, 1 << 20)).collectList().block();
    assertThat(format.read(cut(bytes, 1)).collectList().block())
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .withComparatorForType(Float::compare, Float.class)
        .isEqualTo(whole);
    return whole;
  }

  static <T> List<T> read(RecordFormat<T> format, String text) {
    return read(format, text.getBytes(UTF_8));
  }

  static <T> byte[] write(RecordFormat<T> format, List<T> objects) {
    return join(format.write(Flux.fromIterable(objects)));
  }

  static byte[] join(Flux<ByteBuffer> pieces) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    pieces
        .doOnNext(
            piece -> {
              byte[] bytes = new byte[piece.remaining()];
              piece.get(bytes);
              all.writeBytes(bytes);
            })
        .blockLast();
    return all.toByteArray();
  }

  static void assertRefused(RecordFormat<?> format, String text, String... message) {
    assertThatThrownBy(() -> read(format, text))
        .isInstanceOf(DocumentException.class)
        .hasMessageContainingAll(message);
  }
}
