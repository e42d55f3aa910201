package dev.sluice.benchmarks.trees;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReportTest {
  @Test
  void runsAndChecksEveryContender(@TempDir Path out) throws Exception {
    Report.main("--parents=50", "--rounds=1", "--out=" + out);
    assertThat(Files.readAllLines(out.resolve("trees.md")))
        .filteredOn(line -> line.contains("Spring") || line.contains("Hibernate"))
        .hasSize(4);
  }
}
