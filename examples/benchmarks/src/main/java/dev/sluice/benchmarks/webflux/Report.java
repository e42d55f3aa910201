package dev.sluice.benchmarks.webflux;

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
import java.util.List;
import java.util.Map;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.core.publisher.Flux;

/** Prints requests per second by key and for 100 rows, and saves them as {@code webflux.md}. */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "requests", "12000",
          "connections", "64",
          "rounds", "7",
          "warmups", "10",
          "url", "",
          "out", "target/benchmarks");

  private final MarkdownTable table =
      new MarkdownTable("requests/s", "Sluice:", "Spring Data R2DBC:", "ratio:", "no database:");
  private final Rounds rounds;
  private final int connections;

  private Report(Arguments arguments) {
    rounds = new Rounds(arguments.number("warmups", 0), arguments.number("rounds", 1));
    connections = arguments.number("connections", 1);
  }

  public static void main(String... args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    int requests = arguments.number("requests", 6);
    Report report = new Report(arguments);
    try (Postgres server = new Postgres(arguments.text("url"));
        ConfigurableApplicationContext service = start(server)) {
      fill(service.getBean(Database.class));
      int port = service.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
      report.compare("by key", port, "one", requests);
      report.compare("100 rows", port, "hundred", requests / 6);
      String page = report.heading(server) + report.table;
      System.out.println(page);
      arguments.save("webflux.md", page);
    }
  }

  private static ConfigurableApplicationContext start(Postgres server) {
    return SpringApplication.run(
        Service.class,
        "--spring.r2dbc.url=" + server.url(),
        "--spring.r2dbc.pool.max-size=" + Service.POOL_SIZE,
        "--server.address=127.0.0.1",
        "--server.port=0",
        "--sluice.schema=create",
        "--spring.main.banner-mode=off");
  }

  private static void fill(Database db) {
    db.store(Article.class, Long.class)
        .insertAll(Flux.range(0, Requests.KEYS + 100).map(Article::numbered))
        .then(db.sql("analyze article").execute())
        .block();
  }

  private void compare(String label, int port, String route, int count) {
    Requests sluice = new Requests(port, "/sluice/" + route + "/", connections, count);
    Requests spring = new Requests(port, "/spring/" + route + "/", connections, count);
    Requests memory = new Requests(port, "/memory/" + route + "/", connections, count);
    List<Samples> rates = rounds.measure(List.of(sluice, spring, memory));
    if (sluice.checksum() != spring.checksum() || sluice.checksum() != memory.checksum()) {
      throw new IllegalStateException("The handlers answered differently: " + label);
    }
    table.add(
        label,
        describe(rates.get(0)),
        describe(rates.get(1)),
        decimal(rates.get(0).median() / rates.get(1).median()),
        describe(rates.get(2)));
  }

  private String heading(Postgres server) throws IOException, SQLException {
    return "%s. %s. %s. %d connections, a pool of %d each; median and range of %d rounds.\n\n"
        .formatted(
            Machine.describe(),
            server.describe(),
            Machine.versions("spring-boot", "spring-data-r2dbc"),
            connections,
            Service.POOL_SIZE,
            rounds.measured());
  }

  private static String describe(Samples rate) {
    return "%s (%s to %s)"
        .formatted(whole(rate.median()), whole(rate.lowest()), whole(rate.highest()));
  }
}
