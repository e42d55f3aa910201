package dev.sluice.h2;

class DriverLinkTest extends LinkTests {
  DriverLinkTest() {
    super(new WrappedH2Backend());
  }
}
