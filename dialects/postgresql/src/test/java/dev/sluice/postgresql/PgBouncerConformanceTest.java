package dev.sluice.postgresql;

/** The suite on the direct link, behind PgBouncer. */
class PgBouncerConformanceTest extends PgBouncerConformance {
  PgBouncerConformanceTest() {
    super("");
  }
}
