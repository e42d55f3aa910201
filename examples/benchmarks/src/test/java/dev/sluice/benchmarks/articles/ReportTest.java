package dev.sluice.benchmarks.articles;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReportTest {
  @Test
  void everyWayGivesTheSamePages(@TempDir Path out) throws Exception {
    Report.main("--articles=2000", "--pages=6", "--rounds=1", "--out=" + out);

    assertThat(Files.readAllLines(out.resolve("articles.md")))
        .filteredOn(line -> line.contains("db.sql"))
        .hasSize(5);
  }
}
