package dev.sluice.benchmarks.webflux;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReportTest {
  @Test
  void bothSetsOfHandlersAnswerAlike(@TempDir Path out) throws Exception {
    String server = "--url=" + System.getProperty("sluice.test.postgres", "");

    Report.main("--requests=300", "--warmups=0", "--rounds=1", server, "--out=" + out);

    assertThat(out.resolve("webflux.md")).content().contains("| by key", "| 100 rows");
  }
}
