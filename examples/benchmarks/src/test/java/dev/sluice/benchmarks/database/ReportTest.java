package dev.sluice.benchmarks.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.benchmarks.harness.Samples;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReportTest {
  @Test
  void everyContenderDoesEveryWorkloadCorrectly(@TempDir Path out) throws Exception {
    Report.main("--scale=0.002", "--rounds=1", "--warmups=0", "--out=" + out);

    String page = Files.readString(out.resolve("database.md"));
    assertThat(page).contains("fsync=on", "synchronous_commit=on").doesNotContain("not run");
    Workload.ALL.forEach(workload -> assertThat(page).contains("(`" + workload.name() + "`)"));
    for (Contender contender : Contender.values()) {
      assertThat(page).contains("| " + contender.label() + " ");
    }
    assertThat(out.resolve("database.svg")).content().contains(">server-copy<");
  }

  @Test
  void aTargetIsHeldAgainstThePeersFastestSettings() {
    Standings standings =
        new Standings(
            Workload.ALL.get(0),
            1,
            List.of(
                entry(Contender.SLUICE, 300),
                entry(Contender.SPRING, 5),
                entry(Contender.SPRING_TUNED, 20),
                entry(Contender.JDBC, 200)));

    assertThat(Standings.targets(List.of(standings)).replaceAll(" +", " "))
        .contains(
            "spring-tuned | 30.00 | 15.00 | missed",
            "jdbc | 1.50 | 1.50 | met",
            "server-copy | 0.90 | | not run");
  }

  private static Standings.Entry entry(Contender contender, double rate) {
    return new Standings.Entry(contender, "", 1, new Samples(List.of(rate)));
  }
}
