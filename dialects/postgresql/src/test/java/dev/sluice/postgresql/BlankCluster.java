package dev.sluice.postgresql;

import dev.sluice.Database;
import dev.sluice.local.LocalPostgres;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A stopped data folder to copy, and the embedded program that starts the copies. */
final class BlankCluster {
  static final Path DATA;
  static final Path PG_CTL;

  static {
    try {
      Path folder = Files.createTempDirectory("sluice-blank");
      Runtime.getRuntime().addShutdownHook(new Thread(() -> Programs.run("rm", "-r", folder)));
      DATA = folder.resolve("data");
      PG_CTL = initialise(DATA).resolve("pg_ctl");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private BlankCluster() {}

  /** Fills the data folder, and gives the folder that the programs were unpacked to. */
  private static Path initialise(Path data) throws IOException {
    try (EmbeddedPostgres server =
            LocalPostgres.builder().setDataDirectory(data).setCleanDataDirectory(false).start();
        Database db = Database.connect(OwnServer.url(server.getPort()))) {
      String sql = "select setting from pg_config where name = 'BINDIR'";
      return Path.of(db.sql(sql).as(String.class).one().block());
    }
  }
}
