package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.annotation.Machinery;
import java.nio.file.Files;
import java.nio.file.Path;

/** Public test data, which is not part of the repository. */
@Machinery
public final class TestData {
  private TestData() {}

  /** A file of the data. Where it is absent the test is skipped, unless the data is required. */
  public static Path file(String name) {
    Path file = Path.of(System.getProperty("sluice.test.data", "."), name);
    if (Boolean.getBoolean("sluice.test.data.required")) {
      assertThat(file).exists();
    }
    assumeTrue(Files.exists(file), () -> "The public test data is absent: " + name);
    return file;
  }
}
