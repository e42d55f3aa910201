package dev.sluice.conformance;

import java.util.List;
import java.util.Random;

/** What an application's own code may throw. Reactor treats each of these differently. */
enum Failure {
  EXCEPTION,
  ERROR,
  FATAL_ERROR;

  static Failure any(Random random) {
    return List.of(values()).get(random.nextInt(values().length));
  }

  Object raise() {
    switch (this) {
      case EXCEPTION -> throw new Consumption.GaveUp();
      case ERROR -> throw new InternalFault();
      case FATAL_ERROR -> throw new NoClassDefFoundError("on purpose");
    }
    return this;
  }

  private static final class InternalFault extends Error {
    private static final long serialVersionUID = 1L;
  }
}
