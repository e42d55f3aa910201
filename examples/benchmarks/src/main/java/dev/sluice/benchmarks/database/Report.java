package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.BarChart;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Rounds;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs the workloads, prints their tables and targets, and saves them with a chart. */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "workloads",
          "",
          "contenders",
          "",
          "rounds",
          "5",
          "warmups",
          "4",
          "scale",
          "1",
          "url",
          "",
          "out",
          "target/benchmarks");

  private Report() {}

  public static void main(String... args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    List<Workload> workloads = arguments.pick("workloads", Workload.ALL, Workload::name);
    List<Contender> contenders =
        arguments.pick("contenders", List.of(Contender.values()), Contender::label);
    Rounds rounds = new Rounds(arguments.number("warmups", 0), arguments.number("rounds", 1));
    double scale = Double.parseDouble(arguments.text("scale"));
    if (scale <= 0) {
      throw new IllegalArgumentException("--scale must be above 0.");
    }
    StringBuilder page = new StringBuilder();
    List<Standings> results = new ArrayList<>();
    try (Postgres server = new Postgres(arguments.text("url"))) {
      show(page, heading(server, rounds));
      Race race = new Race(server, contenders, rounds, scale);
      for (Workload workload : workloads) {
        if (contenders.stream().anyMatch(contender -> contender.enters(workload))) {
          Standings standings = race.run(workload);
          results.add(standings);
          show(page, standings.markdown());
        }
      }
    }
    show(page, Standings.targets(results));
    arguments.save("database.md", page.toString());
    arguments.save(
        "database.svg",
        BarChart.draw(
            "Rows per second (median; each panel has its own scale)",
            results.stream().map(Standings::panel).toList()));
  }

  private static String heading(Postgres server, Rounds rounds) throws IOException, SQLException {
    return "# Sluice and its peers\n\n- "
        + Machine.describe()
        + "\n- "
        + server.describe()
        + "\n- "
        + Machine.versions(
            "spring-data-r2dbc",
            "jooq",
            "hibernate-reactive-core",
            "vertx-pg-client",
            "postgresql",
            "r2dbc-postgresql",
            "r2dbc-pool",
            "h2",
            "reactor-core",
            "netty-buffer")
        + "\n- Rounds: "
        + rounds.measured()
        + ", after a warm-up of "
        + rounds.warmUps()
        + " (three times that for single-row calls). Every result is checked."
        + "\n- Each batch is one transaction. On PostgreSQL each contender has up to "
        + Operation.POOL_SIZE
        + " connections.\n";
  }

  private static void show(StringBuilder page, String part) {
    System.out.print(part);
    page.append(part);
  }
}
