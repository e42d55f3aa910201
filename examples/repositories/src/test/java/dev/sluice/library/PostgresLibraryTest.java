package dev.sluice.library;

import dev.sluice.local.LocalPostgres;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

@SpringBootTest
class PostgresLibraryTest extends LibraryTests {
  @DynamicPropertySource
  static void database(DynamicPropertyRegistry properties) {
    String url = LocalPostgres.freshDatabase();
    properties.add("spring.r2dbc.url", () -> url);
  }
}
