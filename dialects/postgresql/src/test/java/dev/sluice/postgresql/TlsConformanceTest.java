package dev.sluice.postgresql;

/** The suite on the direct link, over TLS. */
class TlsConformanceTest extends TlsConformance {
  TlsConformanceTest() {
    super("");
  }
}
