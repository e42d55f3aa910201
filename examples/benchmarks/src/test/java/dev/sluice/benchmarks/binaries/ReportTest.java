package dev.sluice.benchmarks.binaries;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReportTest {
  @Test
  void timesBothContentsBothWaysOnBothDatabasesAndInWithJdbc(@TempDir Path out) throws Exception {
    Report.main("--small=1", "--large=2", "--rounds=1", "--out=" + out);

    assertThat(Files.readAllLines(out.resolve("binaries.md")))
        .filteredOn(line -> line.contains("random") || line.contains("compressible"))
        .hasSize(10);
    assertThat(out.resolve("binaries.md")).content().contains("`setBinaryStream`");
  }
}
