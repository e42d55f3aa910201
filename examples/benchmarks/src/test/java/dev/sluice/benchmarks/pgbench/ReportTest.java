package dev.sluice.benchmarks.pgbench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.sluice.benchmarks.harness.Postgres;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReportTest {
  @Test
  void runsSluiceAndJdbcWherePgbenchIsNotInstalled(@TempDir Path out) throws Exception {
    Report.main(
        "--branches=1",
        "--transactions=2",
        "--rounds=1",
        "--warmups=0",
        "--pgbench=" + out.resolve("absent"),
        "--out=" + out);

    assertThat(out.resolve("pgbench.md"))
        .content()
        .contains("| Sluice, ", "| JDBC, ", "pgbench is left out")
        .doesNotContain("-M prepared");
  }

  @Test
  void theAuditFindsMoneyInTheWrongPlace() throws Exception {
    try (Postgres server = new Postgres("");
        Bank bank = new Bank(server, 1)) {
      bank.audit();
      bank.execute("update pgbench_tellers set tbalance = 3 - 2 * tid where tid <= 2");

      assertThatIllegalStateException().isThrownBy(bank::audit).withMessageContaining("2 tellers");
    }
  }
}
