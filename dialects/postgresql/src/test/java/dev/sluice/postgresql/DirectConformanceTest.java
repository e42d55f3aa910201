package dev.sluice.postgresql;

import dev.sluice.conformance.Conformance;

class DirectConformanceTest extends Conformance {
  DirectConformanceTest() {
    super(new PostgresBackend(""));
  }
}
