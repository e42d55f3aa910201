package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.randomBytes;
import static dev.sluice.codecs.Fixtures.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

class FluxTranscodingTest {
  private final TestPublisher<ByteBuffer> source = TestPublisher.create();

  @Test
  void passesDemandAndCancellationUpstream() {
    StepVerifier.create(source.flux().transform(Encodings.base64()::encode), 0)
        .then(() -> source.assertMaxRequested(0))
        .thenRequest(2)
        .then(() -> source.assertMinRequested(2).assertMaxRequested(2))
        .then(() -> source.next(buffer("A"), buffer("BC")))
        .expectNext(buffer("QUJD"))
        .then(() -> source.assertMinRequested(1).assertMaxRequested(1))
        .thenCancel()
        .verify();
    source.assertWasCancelled();
  }

  @Test
  void badTextCancelsTheSourceEvenUnderOnErrorContinue() {
    StepVerifier.create(Encodings.base64().decode(source).onErrorContinue((error, value) -> {}))
        .then(() -> source.next(buffer("QUJD?")))
        .expectNext(buffer("ABC"))
        .verifyError(MalformedEncodingException.class);
    source.assertWasCancelled();
  }

  @Test
  void aFailedSourceLeavesTheTextUnfinished() {
    StepVerifier.create(Encodings.base64().encode(source))
        .then(() -> source.next(buffer("ABCA")).error(new IOException("lost")))
        .expectNext(buffer("QUJD"))
        .verifyErrorMessage("lost");
  }

  @ParameterizedTest
  @EnumSource
  void leavesInputAsItWasSoThatItCanBeSubscribedAgain(Sample sample) {
    byte[] data = randomBytes(20_000, 1);
    Flux<ByteBuffer> text = sample.encoding.encode(Cuts.atRandom(data, new Random(1)));
    Outcome expected = Outcome.success(sample.encoding.encodeToBytes(data));
    assertThat(List.of(Outcome.of(text), Outcome.of(text))).containsOnly(expected);
  }

  @ParameterizedTest
  @EnumSource
  void aSourceMayReuseItsBuffer(Sample sample) {
    byte[] data = randomBytes(700, 1);
    var reused = ByteBuffer.allocate(7);
    var chunks = Flux.range(0, 100).map(i -> reused.clear().put(data, 7 * i, 7).flip());
    assertThat(
            Outcome.of(
                chunks.transform(sample.encoding::encode).transform(sample.encoding::decode)))
        .isEqualTo(Outcome.success(data));
  }

  @Test
  void linesReadAtMostOneBufferAhead() {
    var chunks = new AtomicLong();
    var endless =
        Flux.just(ByteBuffer.allocate(32)).repeat().doOnNext(chunk -> chunks.incrementAndGet());
    StepVerifier.create(Encodings.hexDump().encodeToLines(endless), 4)
        .expectNextCount(4)
        .thenCancel()
        .verify();
    assertThat(chunks).hasValueBetween(2, 3);
  }

  @Test
  @Tag("long")
  void errorOffsetsGoPast4GiB() {
    int chunks = 1 << 16;
    var digits =
        Flux.just(buffer("A".repeat(1 << 16))).repeat(chunks - 1).concatWithValues(buffer("AA?"));
    StepVerifier.create(Encodings.base64().decode(digits).then())
        .verifyErrorMatches(
            e -> e instanceof MalformedEncodingException m && m.offset() == (1L << 32) + 2);
  }

  private static ByteBuffer buffer(String text) {
    return ByteBuffer.wrap(utf8(text));
  }
}
