package dev.sluice.postgresql;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

/**
 * The fault run through the driver. It has a JVM of its own, as the driver's leaks may show late.
 */
@Tag("long")
class DriverFaultRunTest {
  @Nested
  final class Plain extends FaultRun {
    Plain() {
      super(Route.PLAIN, false);
    }
  }

  @Nested
  final class OverTls extends FaultRun {
    OverTls() {
      super(Route.TLS, false);
    }
  }

  @Nested
  final class ThroughPgBouncer extends FaultRun {
    ThroughPgBouncer() {
      super(Route.PGBOUNCER, false);
    }
  }
}
