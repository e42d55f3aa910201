package dev.sluice.benchmarks.growth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReportTest {
  @Test
  void runsAndChecksEveryOperation(@TempDir Path out) throws Exception {
    Report.main("--rows=12", "--rounds=1", "--limit=" + Integer.MAX_VALUE, "--out=" + out);
    assertThat(Files.readAllLines(out.resolve("growth.md")))
        .filteredOn(line -> line.contains("findByKeys") || line.contains("XML read"))
        .hasSize(3);
  }

  @Test
  void failsAndNamesAnOperationThatPassesTheLimit(@TempDir Path out) {
    assertThatThrownBy(
            () ->
                Report.main(
                    "--rows=12", "--on=documents", "--only=CSV", "--limit=0", "--out=" + out))
        .hasMessageContaining("CSV read on memory");
    assertThat(out.resolve("growth.md")).exists();
  }
}
