package dev.sluice.postgresql.cells;

import java.time.Duration;
import java.time.Period;

/** An interval's three parts, none of which is a fixed multiple of another. */
record Span(long months, long days, Duration time) {

  Span negated() {
    return new Span(-months, -days, time.negated());
  }

  /** A day counts as 24 hours; a month has no fixed length, so it fits no {@code Duration}. */
  Duration toDuration() {
    if (months != 0) {
      throw new IllegalArgumentException(
          "is an interval with months or years, which a Duration cannot hold");
    }
    return time.plusDays(days);
  }

  /** In ISO 8601, whatever the server's {@code IntervalStyle}. */
  @Override
  public String toString() {
    Period date = Period.of(0, Math.toIntExact(months), Math.toIntExact(days)).normalized();
    return date.isZero()
        ? time.toString()
        : time.isZero() ? date.toString() : date + time.toString().substring(1);
  }
}
