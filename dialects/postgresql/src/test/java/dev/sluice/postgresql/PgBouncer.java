package dev.sluice.postgresql;

import dev.sluice.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import reactor.util.retry.Retry;

/** PgBouncer in transaction mode, on loopback, in front of a server of the test's own. */
final class PgBouncer implements AutoCloseable {
  /** Where Debian puts it, which is not on an ordinary user's path. */
  private static final Path DEBIAN = Path.of("/usr/sbin/pgbouncer");

  private static final String SETTINGS =
      """
      [databases]
      postgres = host=127.0.0.1 port=%d user=postgres
      [pgbouncer]
      listen_addr = 127.0.0.1
      listen_port = %d
      unix_socket_dir =
      auth_type = any
      pool_mode = transaction
      server_round_robin = %d
      server_login_retry = 0.1
      ignore_startup_parameters = extra_float_digits
      """;

  private final int port = Programs.freePort();
  private final Path folder = Files.createTempDirectory("sluice-pgbouncer");
  private final Process process;
  private final Thread onExit;

  /** With {@code roundRobin}, idle server connections take turns; by default the last is reused. */
  PgBouncer(OwnServer server, boolean roundRobin) throws IOException {
    Path settings = folder.resolve("pgbouncer.ini");
    Files.writeString(settings, SETTINGS.formatted(server.port(), port, roundRobin ? 1 : 0));
    process =
        Programs.command(Files.exists(DEBIAN) ? DEBIAN : "pgbouncer", settings)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    onExit = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(onExit);
    try (Database db = Database.connect(url())) {
      db.sql("select 1")
          .execute()
          .retryWhen(Retry.fixedDelay(600, Duration.ofMillis(50)).filter(e -> process.isAlive()))
          .block();
    } catch (RuntimeException e) {
      throw new IOException(
          "PgBouncer did not start. Is it installed? " + Files.readString(folder.resolve("log")),
          e);
    }
  }

  int port() {
    return port;
  }

  /** Its URL, with the driver's defaults. */
  String url() {
    return OwnServer.url(port);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    Runtime.getRuntime().removeShutdownHook(onExit);
    Programs.run("rm", "-r", folder);
  }
}
