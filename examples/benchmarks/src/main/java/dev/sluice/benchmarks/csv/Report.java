package dev.sluice.benchmarks.csv;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.MarkdownTable;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Rounds;
import dev.sluice.benchmarks.harness.Samples;
import dev.sluice.documents.Csv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import reactor.core.publisher.Flux;

/** Loads one file with Sluice and with {@code psql}, which must be on the path, and compares. */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "url", "", "rows", "500000", "warmups", "2", "rounds", "5", "out", "target/benchmarks");

  private Report() {}

  /** Takes arguments such as {@code --rows=1000000}. */
  public static void main(String[] args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    int rows = arguments.number("rows", 1);
    Rounds rounds = new Rounds(arguments.number("warmups", 0), arguments.number("rounds", 1));
    Path file = Files.createTempFile("sluice-benchmark", ".csv");
    try (Postgres server = new Postgres(arguments.text("url"));
        Database db = Database.connect(server.url())) {
      Csv<Sale> csv = Csv.of(Sale.class);
      csv.write(Flux.range(1, rows).map(Sale::number), file)
          .then(db.schema().create(Sale.class))
          .block();
      Store<Sale, Long> sales = db.store(Sale.class, Long.class);
      List<Loading> trials =
          List.of(
              new Loading("`psql \\copy`", db, rows, () -> psql(server, file)),
              new Loading(
                  "`insertAll(csv.read(file))`",
                  db,
                  rows,
                  () -> sales.insertAll(csv.read(file)).block()));
      String report =
          "%s%n%s%n%n%s rows, %s bytes; median of %d rounds.%n%n%s"
              .formatted(
                  Machine.describe(),
                  server.describe(),
                  MarkdownTable.whole(rows),
                  MarkdownTable.whole((double) Files.size(file)),
                  rounds.measured(),
                  table(trials, rounds.measure(trials)));
      System.out.println(report);
      arguments.save("csv.md", report);
    } finally {
      Files.delete(file);
    }
  }

  private static MarkdownTable table(List<Loading> trials, List<Samples> rates) {
    MarkdownTable table =
        new MarkdownTable("CSV into PostgreSQL", "rows/s", "lowest", "highest", "× psql");
    for (int i = 0; i < trials.size(); i++) {
      Samples rate = rates.get(i);
      table.add(
          trials.get(i).name(),
          MarkdownTable.whole(rate.median()),
          MarkdownTable.whole(rate.lowest()),
          MarkdownTable.whole(rate.highest()),
          MarkdownTable.decimal(rate.median() / rates.get(0).median()));
    }
    return table;
  }

  private static int psql(Postgres server, Path file) throws IOException, InterruptedException {
    ProcessBuilder psql =
        new ProcessBuilder(
                "psql", "-Xqw", "-c", "\\copy sale from pstdin with (format csv, header)")
            .inheritIO()
            .redirectInput(file.toFile());
    psql.environment()
        .putAll(
            Map.of(
                "PGHOST",
                server.host(),
                "PGPORT",
                String.valueOf(server.port()),
                "PGUSER",
                server.user(),
                "PGPASSWORD",
                server.password(),
                "PGDATABASE",
                server.database()));
    return psql.start().waitFor();
  }
}
