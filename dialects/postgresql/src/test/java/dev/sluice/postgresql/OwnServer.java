package dev.sluice.postgresql;

import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A durable server on loopback that one test starts, and may crash, copy or promote. */
final class OwnServer implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("sluice-server");
  private final Path data = folder.resolve("data");
  private final int port = Programs.freePort();
  private final Thread onExit = new Thread(this::crash);

  private OwnServer() throws IOException {
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  static OwnServer start() throws IOException {
    OwnServer server = new OwnServer();
    Programs.run("cp", "-Rp", BlankCluster.DATA, server.data);
    server.configure(
        "listen_addresses = '127.0.0.1'",
        "unix_socket_directories = ''",
        "fsync = on",
        "synchronous_commit = on",
        "deadlock_timeout = 100ms");
    server.resume();
    return server;
  }

  /** One that also takes TLS, under a certificate of its own making. */
  static OwnServer startWithTls() throws IOException {
    OwnServer server = start();
    server.control("stop", "-m", "fast");
    Programs.run(
        "openssl",
        "req",
        "-new",
        "-x509",
        "-nodes",
        "-subj",
        "/CN=localhost",
        "-keyout",
        server.data.resolve("server.key"),
        "-out",
        server.data.resolve("server.crt"));
    server.configure("ssl = on");
    server.resume();
    return server;
  }

  /** A streaming standby, from a copy made while this server is stopped. */
  OwnServer startStandby() throws IOException {
    OwnServer standby = new OwnServer();
    control("stop", "-m", "fast");
    Programs.run("cp", "-Rp", data, standby.data);
    resume();
    Files.createFile(standby.data.resolve("standby.signal"));
    standby.configure("primary_conninfo = 'host=127.0.0.1 user=postgres port=" + port + "'");
    standby.resume();
    return standby;
  }

  /** The URL of whatever serves or forwards that port. It has a query part. */
  static String url(int port) {
    return "r2dbc:postgresql://postgres@127.0.0.1:" + port + "/postgres?applicationName=sluice";
  }

  String url() {
    return url(port);
  }

  int port() {
    return port;
  }

  /** Stops without a checkpoint, so that the next start has to recover from the log. */
  void crash() {
    if (Files.exists(data.resolve("postmaster.pid"))) {
      control("stop", "-m", "immediate");
    }
  }

  void resume() {
    control("start", "-l", folder.resolve("log").toString(), "-o", "-p " + port);
  }

  void promote() {
    control("promote");
  }

  @Override
  public void close() {
    crash();
    Runtime.getRuntime().removeShutdownHook(onExit);
    Programs.run("rm", "-r", folder);
  }

  private void configure(String... settings) throws IOException {
    Files.write(data.resolve("postgresql.conf"), List.of(settings), APPEND);
  }

  private void control(String... words) {
    Programs.run(
        Stream.concat(Stream.of(BlankCluster.PG_CTL, "-w", "-D", data), Stream.of(words))
            .toArray());
  }
}
