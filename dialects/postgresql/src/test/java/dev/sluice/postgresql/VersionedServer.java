package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.Database;
import dev.sluice.local.LocalPostgres;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.zip.ZipFile;

/** A server of one major version, from the binaries that the full profile copies. */
final class VersionedServer {
  private final int major;
  private EmbeddedPostgres server;

  VersionedServer(int major) {
    this.major = major;
  }

  /** Starts the server at the first call. */
  String url() {
    if (server == null) {
      start();
    }
    return OwnServer.url(server.getPort());
  }

  void close() throws IOException {
    if (server != null) {
      server.close();
    }
  }

  private void start() {
    assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").equals("amd64"),
        "The binaries are for Linux on amd64");
    try {
      server =
          LocalPostgres.builder()
              .setPgBinaryResolver((system, hardware) -> binaries())
              .setServerConfig("deadlock_timeout", "100ms")
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try (Database db = Database.connect(url())) {
      assertThat(db.sql("select version()").as(String.class).one().block())
          .startsWith("PostgreSQL " + major + ".");
    }
  }

  private InputStream binaries() throws IOException {
    try (ZipFile jar = new ZipFile("target/servers/postgres-" + major + ".jar")) {
      return new ByteArrayInputStream(
          jar.getInputStream(jar.getEntry("postgres-linux-x86_64.txz")).readAllBytes());
    }
  }
}
