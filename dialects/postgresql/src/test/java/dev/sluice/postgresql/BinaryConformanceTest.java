package dev.sluice.postgresql;

import dev.sluice.conformance.Conformance;
import org.junit.jupiter.api.Tag;

@Tag("long")
@Tag("long")
class BinaryConformanceTest extends Conformance {
  BinaryConformanceTest() {
    super(new PostgresBackend("&forceBinary=true&directLink=false"));
  }
}
