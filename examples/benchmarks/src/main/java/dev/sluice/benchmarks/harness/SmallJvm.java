package dev.sluice.benchmarks.harness;

import dev.sluice.conformance.ChildJvm;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A child JVM with 64 MB each of heap and direct memory, killed if it outlasts its time. */
public final class SmallJvm implements AutoCloseable {
  private static final int LIMIT_MINUTES = 15;

  private final ChildJvm jvm;
  private final CompletableFuture<Void> deadline;

  public SmallJvm(Class<?> main, String... arguments) throws IOException {
    jvm = new ChildJvm(main, arguments);
    deadline =
        CompletableFuture.runAsync(
            jvm::close, CompletableFuture.delayedExecutor(LIMIT_MINUTES, TimeUnit.MINUTES));
  }

  /**
   * The rest of the next line with this prefix. If the JVM ends first, the error has its output.
   */
  public String awaitLine(String prefix) throws IOException {
    try {
      return jvm.awaitLine(prefix);
    } catch (AssertionError ended) {
      throw new IOException(ended.getMessage(), ended);
    }
  }

  @Override
  public void close() {
    deadline.cancel(false);
    jvm.close();
  }
}
