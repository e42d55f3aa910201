package dev.sluice.benchmarks.pgbench;

import static dev.sluice.benchmarks.harness.MarkdownTable.decimal;
import static dev.sluice.benchmarks.harness.MarkdownTable.whole;

import dev.sluice.Database;
import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.MarkdownTable;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Rounds;
import dev.sluice.benchmarks.harness.Samples;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Prints transactions per second, and saves them as {@code pgbench.md}. */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "branches", "16",
          "transactions", "250",
          "rounds", "5",
          "warmups", "10",
          "pgbench", "pgbench",
          "url", "",
          "out", "target/benchmarks");
  private static final double TARGET = 1;

  private Report() {}

  public static void main(String... args) throws IOException, SQLException, InterruptedException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    Rounds rounds = new Rounds(arguments.number("warmups", 0), arguments.number("rounds", 1));
    int branches = arguments.number("branches", 1);
    int count = arguments.number("transactions", 1) * Clients.COUNT;
    try (Postgres server = new Postgres(arguments.text("url"));
        Bank bank = new Bank(server, branches);
        Database db = Database.connect(server.url("maxSize=" + Clients.COUNT));
        JdbcClients jdbc = new JdbcClients(server)) {
      List<Turn> turns = new ArrayList<>();
      turns.add(new Turn("Sluice, `sql` in `inTransaction`", new SluiceClients(db), bank, count));
      turns.add(new Turn("JDBC, a thread per connection", jdbc, bank, count));
      Pgbench pgbench = new Pgbench(arguments.text("pgbench"), server);
      Optional<String> version = pgbench.version();
      if (version.isPresent()) {
        turns.add(new Turn("`pgbench -M prepared`", pgbench, bank, count));
      }
      String page =
          "# The default transaction of pgbench\n\n- "
              + String.join(
                  "\n- ",
                  Machine.describe(),
                  server.describe(),
                  Machine.versions("postgresql", "r2dbc-postgresql"),
                  version.orElse(
                      "pgbench is left out, because it is not installed. `--pgbench` takes its path."),
                  "%d clients, scale %d, %s transactions a round. After each, every balance agreed with the history."
                      .formatted(Clients.COUNT, branches, whole(count)))
              + "\n\n"
              + standings(turns, rounds.measure(turns));
      System.out.print(page);
      arguments.save("pgbench.md", page);
    }
  }

  /** Sluice is the first, and JDBC the second. */
  private static String standings(List<Turn> turns, List<Samples> rates) {
    MarkdownTable table =
        new MarkdownTable(
            "contender", "median transactions/s:", "lowest:", "highest:", "Sluice / this:");
    double ours = rates.get(0).median();
    for (int i = 0; i < turns.size(); i++) {
      Samples rate = rates.get(i);
      table.add(
          turns.get(i).toString(),
          whole(rate.median()),
          whole(rate.lowest()),
          whole(rate.highest()),
          decimal(ours / rate.median()));
    }
    String verdict = ours / rates.get(1).median() >= TARGET ? "met" : "missed";
    return table + "\nThe target of " + decimal(TARGET) + " times JDBC is " + verdict + ".\n";
  }
}
