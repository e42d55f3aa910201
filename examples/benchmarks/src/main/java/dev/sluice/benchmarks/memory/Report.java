package dev.sluice.benchmarks.memory;

import static dev.sluice.benchmarks.harness.MarkdownTable.decimal;
import static dev.sluice.benchmarks.harness.MarkdownTable.whole;

import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.MarkdownTable;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Scratch;
import dev.sluice.benchmarks.harness.SmallJvm;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Runs each {@link Passage} in a small JVM. It fails, after the report, if any of them did. */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "rows",
          "1000000",
          "many-rows",
          "10000000",
          "wide-rows",
          "300",
          "databases",
          "",
          "kinds",
          "",
          "url",
          "",
          "out",
          "target/benchmarks");
  private static final List<String> STEPS = List.of("in", "out", "slow");
  private static final double ALLOWED_GROWTH = 1.2;

  private final MarkdownTable times =
      new MarkdownTable(
          "database",
          "row",
          "rows:",
          "in, ns/row:",
          "out, ns/row:",
          "slow subscriber, ns/row:",
          "result");
  private final MarkdownTable growth =
      new MarkdownTable("step", "time per row, long run / short run:", "at most:", "verdict");
  private boolean failed;

  private Report() {}

  public static void main(String... args) throws IOException, SQLException {
    new Report().run(new Arguments(DEFAULTS, args));
  }

  private void run(Arguments arguments) throws IOException, SQLException {
    List<String> databases = arguments.pick("databases", List.of("postgresql", "h2"), name -> name);
    List<String> kinds = arguments.pick("kinds", List.of("small", "text", "bytes"), name -> name);
    String setting = Machine.describe() + "\n- " + Machine.versions("r2dbc-postgresql", "h2");
    if (databases.contains("postgresql")) {
      try (Postgres server = new Postgres(arguments.text("url"))) {
        setting += "\n- " + server.describe();
        for (String kind : kinds) {
          List<Double> few = pass("PostgreSQL", server.url(), kind, rows(arguments, kind));
          if (kind.equals("small")) {
            compare(few, pass("PostgreSQL", server.url(), kind, arguments.number("many-rows", 1)));
          }
        }
      }
    }
    if (databases.contains("h2") && kinds.contains("small")) {
      try (Scratch scratch = new Scratch()) {
        pass("H2 file", scratch.h2Url(), "small", rows(arguments, "small"));
      }
    }
    String page =
        "# Rows through 64 MB\n\n- "
            + setting
            + "\n- A small row has six columns; a text or bytes row holds 1 MB. Times include making and checking the rows."
            + "\n- Rows of 1 MB are left out on H2, whose own caches they overflow in this heap.\n\n"
            + times
            + "\n"
            + growth;
    System.out.print(page);
    arguments.save("memory.md", page);
    if (failed) {
      throw new IllegalStateException(
          "Some rows did not pass through. The output of their JVM is above.");
    }
  }

  private static int rows(Arguments arguments, String kind) {
    return arguments.number(kind.equals("small") ? "rows" : "wide-rows", 1);
  }

  /** The nanoseconds per row of each step that succeeded. */
  private List<Double> pass(String database, String url, String kind, int rows) {
    System.err.println(database + ", " + whole(rows) + " " + kind + " rows");
    List<Double> nanos = new ArrayList<>();
    String result = "fits, equal";
    try (SmallJvm jvm = new SmallJvm(Passage.class, url, kind, Integer.toString(rows))) {
      for (String step : STEPS) {
        nanos.add(Double.parseDouble(jvm.awaitLine(step + ": ")) * 1e9 / rows);
      }
      jvm.awaitLine("done");
    } catch (IOException e) {
      System.err.println(e.getMessage());
      failed = true;
      result = "FAILED";
    }
    IntFunction<String> cell = step -> step < nanos.size() ? whole(nanos.get(step)) : "";
    times.add(database, kind, whole(rows), cell.apply(0), cell.apply(1), cell.apply(2), result);
    return nanos;
  }

  private void compare(List<Double> few, List<Double> many) {
    for (int step = 0; step < Math.min(few.size(), many.size()); step++) {
      double ratio = many.get(step) / few.get(step);
      String verdict = ratio <= ALLOWED_GROWTH ? "met" : "missed";
      boolean paced = STEPS.get(step).equals("slow");
      growth.add(
          STEPS.get(step),
          decimal(ratio),
          paced ? "" : decimal(ALLOWED_GROWTH),
          paced ? "paced by the subscriber" : verdict);
    }
  }
}
