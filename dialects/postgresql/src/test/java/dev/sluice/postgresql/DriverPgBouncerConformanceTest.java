package dev.sluice.postgresql;

/** The suite on the link through the driver, behind PgBouncer. */
class DriverPgBouncerConformanceTest extends PgBouncerConformanceTest {
  DriverPgBouncerConformanceTest() {
    super("&directLink=false");
  }
}
