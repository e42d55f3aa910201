package dev.sluice.postgresql;

import dev.sluice.conformance.Conformance;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;

@Tag("long")
class OldestConformanceTest extends Conformance {
  private static final VersionedServer SERVER = new VersionedServer(14);

  OldestConformanceTest() {
    super(
        new OwnBackend(SERVER::url) {
          /** This version reads and prints an interval's hours as an int. */
          @Override
          public Duration longestDuration() {
            return Duration.ofHours(Integer.MAX_VALUE);
          }
        });
  }

  @AfterAll
  static void stop() throws Exception {
    SERVER.close();
  }
}
