package dev.sluice.h2;

import dev.sluice.conformance.Conformance;
import org.junit.jupiter.api.Tag;

@Tag("long")
class WrappedH2ConformanceTest extends Conformance {
  WrappedH2ConformanceTest() {
    super(new WrappedH2Backend());
  }
}
