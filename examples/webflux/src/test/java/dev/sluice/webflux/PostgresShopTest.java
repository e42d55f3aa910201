package dev.sluice.webflux;

import dev.sluice.local.LocalPostgres;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;

@Tag("long")
class PostgresShopTest extends ShopTests {
  private String url;

  @Override
  String url() {
    url = LocalPostgres.freshDatabase();
    return url;
  }

  @Override
  String urlForLargeFiles(Path folder) {
    return url;
  }
}
