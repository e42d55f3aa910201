package dev.sluice.benchmarks.codecs;

import static java.util.Objects.requireNonNull;

import dev.sluice.benchmarks.codecs.CodecBenchmark.Side;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs the codec benchmarks and prints their ratios. The arguments are options for JMH. */
public final class Report {
  private static final double MEGABYTES_PER_OPERATION = Job.DATA_SIZE / 1e6;

  private Report() {}

  public static void main(String[] args) throws CommandLineOptionException, RunnerException {
    System.out.print(measure(args));
  }

  static String measure(String... args) throws CommandLineOptionException, RunnerException {
    var options =
        new OptionsBuilder()
            .parent(new CommandLineOptions(args))
            .include(CodecBenchmark.class.getName())
            .shouldFailOnError(true)
            .build();
    Map<Job, Result<?>> sluice = new EnumMap<>(Job.class);
    Map<Job, Result<?>> peers = new EnumMap<>(Job.class);
    for (RunResult run : new Runner(options).run()) {
      var side = Side.valueOf(run.getParams().getParam("side")) == Side.SLUICE ? sluice : peers;
      side.put(Job.valueOf(run.getParams().getParam("job")), run.getPrimaryResult());
    }
    var table = new StringBuilder("\n| job | Sluice, MB/s | peer | peer, MB/s | ratio |\n");
    table.append("|---|--:|---|--:|--:|\n");
    sluice.forEach((job, ours) -> table.append(row(job, ours, requireNonNull(peers.get(job)))));
    return table.toString();
  }

  private static String row(Job job, Result<?> ours, Result<?> peer) {
    double ratio = ours.getScore() / peer.getScore();
    return String.format(
        Locale.ROOT,
        "| %s | %s | %s | %s | %.2f |\n",
        job,
        speed(ours),
        job.peer,
        speed(peer),
        ratio);
  }

  private static String speed(Result<?> result) {
    return String.format(
        Locale.ROOT,
        "%,.0f +/- %,.0f",
        result.getScore() * MEGABYTES_PER_OPERATION,
        result.getScoreError() * MEGABYTES_PER_OPERATION);
  }
}
