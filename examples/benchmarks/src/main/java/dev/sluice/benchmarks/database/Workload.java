package dev.sluice.benchmarks.database;

import static dev.sluice.benchmarks.database.Contender.DRIVER;
import static dev.sluice.benchmarks.database.Contender.JDBC;
import static dev.sluice.benchmarks.database.Contender.SERVER_COPY;
import static dev.sluice.benchmarks.database.Contender.SLUICE_PIPELINED;
import static dev.sluice.benchmarks.database.Contender.SPRING;
import static dev.sluice.benchmarks.database.Contender.VERTX;
import static dev.sluice.benchmarks.database.Contender.VERTX_POOL;
import static dev.sluice.benchmarks.database.Operation.DELETE;
import static dev.sluice.benchmarks.database.Operation.FIND;
import static dev.sluice.benchmarks.database.Operation.FIND_CONCURRENT;
import static dev.sluice.benchmarks.database.Operation.INSERT;
import static dev.sluice.benchmarks.database.Operation.INSERT_ONE;
import static dev.sluice.benchmarks.database.Operation.QUERY;
import static dev.sluice.benchmarks.database.Operation.QUERY_CONCURRENT;
import static dev.sluice.benchmarks.database.Operation.READ;
import static dev.sluice.benchmarks.database.Operation.UPDATE;
import static dev.sluice.benchmarks.database.Operation.UPSERT;
import static dev.sluice.benchmarks.database.Target.times;

import java.util.List;

/** An operation on so many rows of one shape, and Sluice's targets for it. */
record Workload(
    String name,
    String title,
    Operation operation,
    Shape<?> shape,
    int rows,
    List<Target> targets) {
  static final List<Workload> ALL =
      List.of(
          narrow(
              "insert",
              "Insert",
              INSERT,
              300_000,
              times(30, SPRING),
              times(1.5, JDBC),
              times(0.9, SERVER_COPY)),
          narrow("update", "Update", UPDATE, 100_000, times(2, VERTX), times(15, SPRING)),
          narrow("upsert", "Upsert, half of the rows new", UPSERT, 100_000, times(2, VERTX)),
          narrow("delete", "Delete by key", DELETE, 100_000, times(2, VERTX)),
          narrow(
              "read",
              "Stream into records",
              READ,
              500_000,
              times(4, SPRING),
              times(1.1, JDBC),
              times(1, VERTX)),
          narrow("find", "Find, one at a time", FIND, 3_000, times(0.9, DRIVER), times(1, SPRING)),
          narrow(
              "insert-one",
              "Insert, one at a time",
              INSERT_ONE,
              1_000,
              times(0.9, VERTX),
              times(0.9, DRIVER),
              times(1, SPRING)),
          narrow(
              "find-concurrent",
              "Find, 64 at once, pool of 4",
              FIND_CONCURRENT,
              20_000,
              times(4, VERTX)),
          narrow("query", "Query with a condition, one at a time", QUERY, 3_000, times(0.9, VERTX)),
          narrow(
              "query-concurrent",
              "Query with a condition, 64 at once, pool of 4",
              QUERY_CONCURRENT,
              20_000,
              times(1.1, VERTX_POOL),
              new Target(SLUICE_PIPELINED, 0.8, VERTX)),
          wide("wide-insert", "Insert, 30 columns", INSERT, 50_000),
          wide("wide-update", "Update, 30 columns", UPDATE, 20_000),
          wide("wide-read", "Stream, 30 columns", READ, 50_000),
          narrow("h2-insert", "Insert, H2 in memory", INSERT, 100_000, times(0.8, JDBC)),
          narrow("h2-update", "Update, H2 in memory", UPDATE, 100_000, times(0.8, JDBC)),
          narrow("h2-read", "Stream, H2 in memory", READ, 200_000, times(0.8, JDBC)));

  boolean h2() {
    return name.startsWith("h2-");
  }

  private static Workload narrow(
      String name, String title, Operation operation, int rows, Target... targets) {
    return new Workload(name, title, operation, Narrow.SHAPE, rows, List.of(targets));
  }

  private static Workload wide(String name, String title, Operation operation, int rows) {
    return new Workload(name, title, operation, Wide.SHAPE, rows, List.of());
  }
}
