package dev.sluice.postgresql;

import dev.sluice.conformance.Conformance;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;

@Tag("long")
class NewestConformanceTest extends Conformance {
  private static final VersionedServer SERVER = new VersionedServer(18);

  NewestConformanceTest() {
    super(new OwnBackend(SERVER::url));
  }

  @AfterAll
  static void stop() throws Exception {
    SERVER.close();
  }
}
