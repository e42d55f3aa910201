package dev.sluice.loader;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** The databases that the tests load into. */
final class Servers {
  private static String postgres;

  private Servers() {}

  /** The server that a property names, or else one that stops when the JVM exits. */
  static synchronized String postgres() throws IOException {
    if (postgres == null) {
      postgres = System.getProperty("sluice.test.postgres", "");
    }
    if (postgres.isEmpty()) {
      int port =
          EmbeddedPostgres.builder()
              .setServerConfig("listen_addresses", "127.0.0.1")
              .setPGStartupWait(Duration.ofMinutes(1))
              .start()
              .getPort();
      postgres = "r2dbc:postgresql://postgres@127.0.0.1:" + port + "/postgres";
    }
    return postgres;
  }

  static String url(String database, Path folder) throws IOException {
    return database.equals("h2")
        ? "r2dbc:h2:file:///" + folder.resolve("db").toUri().getRawPath()
        : postgres();
  }
}
