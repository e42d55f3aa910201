package dev.sluice.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.annotation.Machinery;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a main class in a JVM of its own, for tests that limit its memory or kill it. */
@Machinery
public final class ChildJvm implements AutoCloseable {
  private final Process process;
  private final BufferedReader output;

  /** Starts it with a heap and direct memory of 64 MB each. */
  public ChildJvm(Class<?> main, String... arguments) throws IOException {
    this(Path.of(System.getProperty("java.io.tmpdir")), main, arguments);
  }

  /** Starts it likewise, with that folder for its temporary files. */
  public ChildJvm(Path temporaryFolder, Class<?> main, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:MaxDirectMemorySize=64m",
                "-XX:+ExitOnOutOfMemoryError",
                "-Djava.io.tmpdir=" + temporaryFolder,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
    command.addAll(List.of(arguments));
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    output = process.inputReader(UTF_8);
  }

  /**
   * Reads up to the first line that starts with {@code prefix}, and gives the rest of that line.
   */
  public String awaitLine(String prefix) throws IOException {
    StringBuilder seen = new StringBuilder();
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(prefix)) {
        return line.substring(prefix.length());
      }
      seen.append(line).append('\n');
    }
    throw new AssertionError("The JVM ended before it printed '" + prefix + "':\n" + seen);
  }

  /** Kills it as {@code kill -9} does, and waits until it is gone. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
