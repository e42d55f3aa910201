package dev.sluice.benchmarks.pgbench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.benchmarks.harness.Postgres;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The real pgbench. It draws its own transfers, and its rate leaves out the time to connect. */
record Pgbench(String program, Postgres server) implements Clients {
  private static final Pattern RATE = Pattern.compile("tps = ([\\d.]+) \\((without|excluding)");

  /** What the program calls itself, or empty if it is not installed. */
  Optional<String> version() throws InterruptedException {
    try {
      return Optional.of(output(new ProcessBuilder(program, "--version")).strip());
    } catch (IOException missing) {
      return Optional.empty();
    }
  }

  @Override
  public OptionalDouble run(List<Transfer> transfers) throws IOException, InterruptedException {
    int threads = Math.min(COUNT, Runtime.getRuntime().availableProcessors());
    ProcessBuilder command =
        new ProcessBuilder(
            program,
            "--protocol=prepared",
            "--no-vacuum",
            "--client=" + COUNT,
            "--jobs=" + threads,
            "--transactions=" + transfers.size() / COUNT,
            "--host=" + server.host(),
            "--port=" + server.port(),
            "--username=" + server.user(),
            server.database());
    command.environment().put("PGPASSWORD", server.password());
    String output = output(command);
    Matcher rate = RATE.matcher(output);
    if (!rate.find()) {
      throw new IOException("pgbench printed no rate:\n" + output);
    }
    return OptionalDouble.of(Double.parseDouble(rate.group(1)));
  }

  private static String output(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("pgbench failed:\n" + output);
    }
    return output;
  }
}
