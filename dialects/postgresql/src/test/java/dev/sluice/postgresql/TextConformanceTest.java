package dev.sluice.postgresql;

import dev.sluice.conformance.Conformance;

class TextConformanceTest extends Conformance {
  TextConformanceTest() {
    super(new PostgresBackend(""));
  }
}
