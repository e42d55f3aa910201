package dev.sluice.webflux;

import java.nio.file.Path;

class H2ShopTest extends ShopTests {
  @Override
  String url() {
    return "r2dbc:h2:mem:///tested";
  }

  @Override
  String urlForLargeFiles(Path folder) {
    return "r2dbc:h2:file:///" + folder.resolve("shop");
  }
}
