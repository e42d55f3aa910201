package dev.sluice.benchmarks.codecs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CodecBenchmarkTest {
  @Test
  void reportsARatioForEveryJob() throws Exception {
    String report = Report.measure("-f 0 -wi 0 -i 1 -r 1ms -v SILENT".split(" ", -1));
    for (Job job : Job.values()) {
      assertThat(report).containsPattern("\\| " + job + " \\|.*\\| \\d+\\.\\d\\d \\|");
    }
  }

  /** Netty's dump has a layout of its own, and the JDK starts a new MIME line with each call. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*DUMP")
  void bothSidesDoTheSameWork(Job job) {
    Contest contest = job.prepare();
    String ours = output(contest.sluice());
    String theirs = output(contest.peer());
    if (job == Job.MIME_ENCODE) {
      assertThat(ours.replace("\r\n", "")).isEqualTo(theirs.replace("\r\n", ""));
    } else {
      assertThat(ours).isEqualTo(theirs).hasSizeGreaterThanOrEqualTo(Job.DATA_SIZE);
    }
  }

  private static String output(Consumer<Consumer<Object>> side) {
    var output = new StringBuilder();
    side.accept(
        result -> {
          Object wrapped = result instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : result;
          output.append(wrapped instanceof ByteBuffer buffer ? ISO_8859_1.decode(buffer) : wrapped);
        });
    return output.toString();
  }
}
