package dev.sluice.webflux;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;

class PostgresShopTest extends ShopTests {
  private String url;

  @Override
  String url() throws IOException {
    url = Servers.createSchema("shop");
    return url;
  }

  @Override
  String urlForLargeFiles(Path folder) {
    return url;
  }

  @AfterAll
  void dropSchema() {
    Servers.dropSchema("shop");
  }
}
