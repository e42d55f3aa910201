package dev.sluice.local;

import dev.sluice.Database;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;

/** PostgreSQL on loopback, from the binaries that Maven brings. */
public final class LocalPostgres {
  private static final String GIVEN = System.getProperty("sluice.test.postgres", "");

  private static String shared = GIVEN;
  private static int databases;

  private LocalPostgres() {}

  /** A server to adjust and start. It stops when the JVM exits, if not before. */
  public static EmbeddedPostgres.Builder builder() {
    return EmbeddedPostgres.builder()
        .setServerConfig("listen_addresses", "127.0.0.1")
        .setPGStartupWait(Duration.ofMinutes(1));
  }

  /** The R2DBC URL of a server's first database. */
  public static String url(EmbeddedPostgres server) {
    return "r2dbc:postgresql://postgres@127.0.0.1:" + server.getPort() + "/postgres";
  }

  /**
   * The URL, with a query part, of an empty database that lasts as long as the JVM. It is on the
   * server that {@code -Dsluice.test.postgres} names, or else on one that is started for all.
   */
  public static synchronized String freshDatabase() {
    try {
      shared =
          shared.isEmpty()
              ? url(builder().setServerConfig("deadlock_timeout", "100ms").start())
              : shared;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String name = "sluice_test_" + ProcessHandle.current().pid() + "_" + ++databases;
    administer("create database " + name);
    if (!GIVEN.isEmpty()) {
      Runtime.getRuntime()
          .addShutdownHook(new Thread(() -> administer("drop database " + name + " with (force)")));
    }
    return shared
        .replaceFirst("(://[^/?]+)[^?]*\\??", "$1/" + name + "?applicationName=sluice&")
        .replaceFirst("&$", "");
  }

  private static void administer(String sql) {
    try (Database admin = Database.connect(shared)) {
      admin.sql(sql).execute().block();
    }
  }
}
