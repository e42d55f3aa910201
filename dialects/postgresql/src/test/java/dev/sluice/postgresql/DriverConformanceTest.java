package dev.sluice.postgresql;

import dev.sluice.conformance.Conformance;
import org.junit.jupiter.api.Tag;

/** The suite on the link through the driver. */
@Tag("long")
class DriverConformanceTest extends Conformance {
  DriverConformanceTest() {
    super(new PostgresBackend("&directLink=false"));
  }
}
