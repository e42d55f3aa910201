package dev.sluice.loader;

import dev.sluice.Database;
import picocli.CommandLine.Option;

/** The database that a command works on. */
final class Server {
  @Option(
      names = "--url",
      required = true,
      defaultValue = "${env:SLUICE_URL}",
      description = "The database's R2DBC URL; SLUICE_URL by default.")
  String url = "";

  Database connect() {
    return Database.connect(url);
  }
}
