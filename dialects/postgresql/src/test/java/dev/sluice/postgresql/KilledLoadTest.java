package dev.sluice.postgresql;

import dev.sluice.conformance.Fixture;
import dev.sluice.conformance.KilledLoad;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class KilledLoadTest extends Fixture {
  KilledLoadTest() {
    super(new PostgresBackend(""));
  }

  @Test
  void aKilledLoadResumesWithNoRowLostOrDoubled() throws IOException {
    KilledLoad.assertResumesExactly(url);
  }
}
