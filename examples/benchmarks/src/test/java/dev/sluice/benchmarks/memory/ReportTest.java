package dev.sluice.benchmarks.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReportTest {
  @Test
  void everyKindOfRowPassesThroughPostgresqlAndSmallRowsThroughH2(@TempDir Path out)
      throws Exception {
    Report.main("--rows=100", "--many-rows=200", "--wide-rows=2", "--out=" + out);

    assertThat(Files.readAllLines(out.resolve("memory.md")))
        .filteredOn(line -> line.contains("fits, equal"))
        .hasSize(5);
    assertThat(out.resolve("memory.md")).content().contains("left out on H2");
  }
}
