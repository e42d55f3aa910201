package dev.sluice.spring;

import dev.sluice.local.LocalPostgres;

class PostgresEndingsTest extends EndingTests {
  @Override
  String url() {
    return LocalPostgres.freshDatabase();
  }
}
