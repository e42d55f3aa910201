package dev.sluice.postgresql;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

/** The fault run on each link and each route. */
class FaultRunTest {
  @Nested
  final class Direct extends FaultRun {
    Direct() {
      super(Route.PLAIN, true);
    }
  }

  @Nested
  @Tag("long")
  final class DirectOverTls extends FaultRun {
    DirectOverTls() {
      super(Route.TLS, true);
    }
  }

  @Nested
  @Tag("long")
  final class DirectThroughPgBouncer extends FaultRun {
    DirectThroughPgBouncer() {
      super(Route.PGBOUNCER, true);
    }
  }

  @Nested
  @Tag("long")
  final class Driver extends FaultRun {
    Driver() {
      super(Route.PLAIN, false);
    }
  }

  @Nested
  @Tag("long")
  final class DriverOverTls extends FaultRun {
    DriverOverTls() {
      super(Route.TLS, false);
    }
  }

  @Nested
  @Tag("long")
  final class DriverThroughPgBouncer extends FaultRun {
    DriverThroughPgBouncer() {
      super(Route.PGBOUNCER, false);
    }
  }
}
