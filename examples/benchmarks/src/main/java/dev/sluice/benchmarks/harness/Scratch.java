package dev.sluice.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder, deleted with its contents on closing. */
public final class Scratch implements AutoCloseable {
  private final Path folder;

  public Scratch() throws IOException {
    folder = Files.createTempDirectory("sluice-benchmark");
  }

  public Path folder() {
    return folder;
  }

  /** The R2DBC URL of a file-backed H2 database in this folder. */
  public String h2Url() {
    return "r2dbc:h2:file:///" + folder.resolve("database").toUri().getRawPath();
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
