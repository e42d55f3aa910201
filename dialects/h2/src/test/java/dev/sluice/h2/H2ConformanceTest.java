package dev.sluice.h2;

import dev.sluice.conformance.Conformance;

// snippet: conformance
class H2ConformanceTest extends Conformance {
  H2ConformanceTest() {
    super(new H2Backend());
  }
}
// end snippet
