package dev.sluice.codecs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

final class Fixtures {
  private Fixtures() {}

  static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }

  static byte[] randomBytes(int length, long seed) {
    byte[] data = new byte[length];
    new Random(seed).nextBytes(data);
    return data;
  }

  static void assertMalformed(Encoding encoding, String text, long offset, String fault) {
    assertThatThrownBy(() -> encoding.decodeString(text))
        .hasMessageContainingAll("at byte " + offset + ":", fault)
        .isInstanceOfSatisfying(
            MalformedEncodingException.class, e -> assertThat(e.offset()).isEqualTo(offset));
  }

  /** Reads a file of public test data. Skips the test if that is absent and not required. */
  static byte[] publicData(String name) throws IOException {
    Path file = Path.of(System.getProperty("sluice.test.data", ""), name);
    assumeTrue(
        Files.exists(file) || Boolean.getBoolean("sluice.test.data.required"),
        () -> "No public test data at " + file);
    return Files.readAllBytes(file);
  }
}
