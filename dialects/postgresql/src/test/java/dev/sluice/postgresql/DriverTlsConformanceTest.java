package dev.sluice.postgresql;

/** The suite on the link through the driver, over TLS. */
class DriverTlsConformanceTest extends TlsConformance {
  DriverTlsConformanceTest() {
    super("&directLink=false");
  }
}
