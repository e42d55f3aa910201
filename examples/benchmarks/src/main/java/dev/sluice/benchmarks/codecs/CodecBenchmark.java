package dev.sluice.benchmarks.codecs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Runs both sides of every {@link Job}, under the same settings. */
@State(Scope.Thread)
@Fork(
    value = 3,
    jvmArgsAppend = {"-Xms512m", "-Xmx512m"})
@Warmup(iterations = 4, time = 500, timeUnit = MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class CodecBenchmark {
  /** A parameter, not a method each, so that the two sides of a ratio run next to each other. */
  public enum Side {
    SLUICE,
    PEER
  }

  @Param public Job job;
  @Param public Side side;

  private Consumer<Consumer<Object>> work;

  @Setup
  public void prepare() {
    Contest contest = job.prepare();
    work = side == Side.SLUICE ? contest.sluice() : contest.peer();
  }

  @Benchmark
  public void run(Blackhole results) {
    work.accept(results::consume);
  }
}
