package dev.sluice.postgresql;

import dev.sluice.conformance.Conformance;

class BinaryConformanceTest extends Conformance {
  BinaryConformanceTest() {
    super(new PostgresBackend("&forceBinary=true"));
  }
}
