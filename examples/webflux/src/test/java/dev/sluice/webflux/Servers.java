package dev.sluice.webflux;

import dev.sluice.Database;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.time.Duration;

/** The PostgreSQL server that a property names, or else one that lasts as long as the JVM. */
final class Servers {
  private static String postgres = System.getProperty("sluice.test.postgres", "");

  private Servers() {}

  /** The URL of a new schema. */
  static synchronized String createSchema(String name) throws IOException {
    if (postgres.isEmpty()) {
      var started =
          EmbeddedPostgres.builder()
              .setPGStartupWait(Duration.ofMinutes(1))
              .setServerConfig("listen_addresses", "127.0.0.1")
              .start();
      postgres = "r2dbc:postgresql://postgres@127.0.0.1:%d/postgres".formatted(started.getPort());
    }
    run("create schema " + own(name));
    return postgres + (postgres.contains("?") ? "&schema=" : "?schema=") + own(name);
  }

  static void dropSchema(String name) {
    run("drop schema " + own(name) + " cascade");
  }

  private static String own(String name) {
    return name + "_" + ProcessHandle.current().pid();
  }

  private static void run(String sql) {
    try (Database db = Database.connect(postgres)) {
      db.sql(sql).execute().block();
    }
  }
}
