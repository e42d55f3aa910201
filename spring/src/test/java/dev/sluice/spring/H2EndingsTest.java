package dev.sluice.spring;

class H2EndingsTest extends EndingTests {
  @Override
  String url() {
    return "r2dbc:h2:mem:///endings";
  }
}
