package dev.sluice.postgresql;

import dev.sluice.Database;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;

/**
 * A database of the tests' own, on a server that they start, or on the one that a property names.
 */
final class TestServer {
  private static final String NAME = "sluice_test_" + ProcessHandle.current().pid();

  /** The database's URL, which always has a query part. */
  static final String URL;

  private static final Database OWN;

  static {
    String given = System.getProperty("sluice.test.postgres", "");
    String server = given.isEmpty() ? start() : given;
    Database admin = Database.connect(server);
    admin.sql("create database " + NAME).execute().block();
    URL =
        server
            .replaceFirst("(://[^/?]+)[^?]*\\??", "$1/" + NAME + "?applicationName=sluice&")
            .replaceFirst("&$", "");
    OWN = Database.connect(URL + "&maxSize=1");
    if (!given.isEmpty()) {
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> admin.sql("drop database " + NAME + " with (force)").execute().block()));
    }
  }

  private TestServer() {}

  static void empty() {
    empty(OWN);
  }

  static void empty(Database database) {
    database
        .sql(
            "select quote_ident(nspname) from pg_namespace where nspname !~ '^(pg_|information_schema)'")
        .as(String.class)
        .all()
        .concatMap(schema -> database.sql("drop schema " + schema + " cascade").execute())
        .then(database.sql("create schema public").execute())
        .block();
  }

  /** The server stops itself when the JVM exits. */
  private static String start() {
    try {
      EmbeddedPostgres server =
          EmbeddedPostgres.builder()
              .setServerConfig("listen_addresses", "127.0.0.1")
              .setServerConfig("deadlock_timeout", "100ms")
              .setPGStartupWait(Duration.ofMinutes(1))
              .start();
      return "r2dbc:postgresql://postgres@127.0.0.1:" + server.getPort() + "/postgres";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
