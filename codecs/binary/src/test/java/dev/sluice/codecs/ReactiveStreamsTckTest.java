package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.utf8;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.reactivestreams.Publisher;
import org.reactivestreams.tck.PublisherVerification;
import org.reactivestreams.tck.TestEnvironment;
import org.testng.SkipException;
import reactor.core.publisher.Flux;

/** Runs the TCK's publisher rules, which are written for TestNG, as JUnit tests. */
class ReactiveStreamsTckTest {
  @TestFactory
  Stream<DynamicTest> encoding() {
    // The last element comes from finishing, the others from whole groups.
    return rules(Encodings.base64()::encode, "ABC", "A");
  }

  @TestFactory
  Stream<DynamicTest> decoding() {
    return rules(Encodings.base64()::decode, "QUJD", "QQ");
  }

  @TestFactory
  Stream<DynamicTest> lines() {
    return rules(Encodings.hexDump()::encodeToLines, "sixteen bytes...", "fewer");
  }

  private static <T> Stream<DynamicTest> rules(
      Function<Publisher<ByteBuffer>, Flux<T>> codec, String chunk, String lastChunk) {
    var verification =
        new PublisherVerification<T>(new TestEnvironment(2000, 30, 10)) {
          @Override
          public Publisher<T> createPublisher(long elements) {
            return codec.apply(source(elements, chunk, lastChunk));
          }

          @Override
          public Publisher<T> createFailedPublisher() {
            return codec.apply(Flux.error(new IllegalStateException("The source failed.")));
          }
        };
    return Arrays.stream(PublisherVerification.class.getMethods())
        .filter(method -> method.getName().matches("(required|optional|stochastic)_.*"))
        .map(method -> dynamicTest(method.getName(), () -> check(verification, method)));
  }

  private static Flux<ByteBuffer> source(long elements, String chunk, String lastChunk) {
    return Flux.generate(
        () -> elements,
        (left, sink) -> {
          if (left > 0) {
            sink.next(ByteBuffer.wrap(utf8(left > 1 ? chunk : lastChunk)));
          }
          if (left <= 1) {
            sink.complete();
          }
          return left - 1;
        });
  }

  private static void check(PublisherVerification<?> verification, Method rule) throws Throwable {
    verification.setUp();
    try {
      rule.invoke(verification);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof SkipException skip) {
        Assumptions.abort(skip.getMessage());
      }
      throw e.getCause();
    }
  }
}
