package dev.sluice.postgresql;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

/** The fault run on the direct link, by each route. */
class FaultRunTest {
  @Nested
  final class Plain extends FaultRun {
    Plain() {
      super(Route.PLAIN, true);
    }
  }

  @Nested
  @Tag("long")
  final class OverTls extends FaultRun {
    OverTls() {
      super(Route.TLS, true);
    }
  }

  @Nested
  @Tag("long")
  final class ThroughPgBouncer extends FaultRun {
    ThroughPgBouncer() {
      super(Route.PGBOUNCER, true);
    }
  }
}
