package dev.sluice.postgresql;

/** The suite on the link through the driver, behind PgBouncer. */
class DriverPgBouncerConformanceTest extends PgBouncerConformance {
  DriverPgBouncerConformanceTest() {
    super("&directLink=false");
  }
}
