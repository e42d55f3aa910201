package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Postgres;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** Where a workload runs: on the PostgreSQL server, or in H2's memory. */
record Site(Postgres server, boolean h2) {
  private static final String H2_NAME = "benchmark";

  String url() {
    return h2 ? "r2dbc:h2:mem:///" + H2_NAME : server.url("maxSize=" + Operation.POOL_SIZE);
  }

  /** A threshold of -1 has the driver prepare at once and use the binary format. */
  Connection jdbc() throws SQLException {
    return h2
        ? DriverManager.getConnection("jdbc:h2:mem:" + H2_NAME)
        : server.jdbc("reWriteBatchedInserts=true", "prepareThreshold=-1");
  }
}
