package dev.sluice.connection.internal;

import java.time.Duration;

/** Timers count nanoseconds in a long, which a caller's "for ever" would overflow. */
public final class Timers {
  private static final Duration CENTURY = Duration.ofDays(36_525);

  private Timers() {}

  /** The duration, or a century if it is longer. */
  public static Duration capped(Duration duration) {
    return duration.compareTo(CENTURY) > 0 ? CENTURY : duration;
  }
}
