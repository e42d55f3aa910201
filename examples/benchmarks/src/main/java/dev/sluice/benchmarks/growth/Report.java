package dev.sluice.benchmarks.growth;

import dev.sluice.Database;
import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.MarkdownTable;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Rounds;
import dev.sluice.benchmarks.harness.Samples;
import dev.sluice.benchmarks.harness.Scratch;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Times each operation at one size and at ten times that, and fails if one grows too fast. */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "rows", "10000",
          "rounds", "3",
          "limit", "20",
          "only", "",
          "on", "",
          "url", "",
          "out", "target/benchmarks");
  private static final int FACTOR = 10;

  /**
   * Work that outgrows a buffer of the database gets dearer once, by a step. So an operation that
   * is over the limit is timed again with both sizes this much larger, where only true growth
   * remains.
   */
  private static final int LARGER = 5;

  private final MarkdownTable table =
      new MarkdownTable("operation", "on", "size:", "ms:", "ms at ten times:", "ratio:");
  private final List<String> failures = new ArrayList<>();
  private final int rows;
  private final int limit;
  private final Rounds rounds;
  private final Pattern only;

  private Report(Arguments arguments) {
    rows = arguments.number("rows", 1);
    limit = arguments.number("limit", 0);
    rounds = new Rounds(1, arguments.number("rounds", 1));
    only = Pattern.compile(arguments.text("only"));
  }

  public static void main(String... args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    Report report = new Report(arguments);
    List<String> targets =
        arguments.pick("on", List.of("postgresql", "h2", "documents"), Function.identity());
    String setting = "- " + Machine.describe() + "\n";
    if (targets.contains("postgresql")) {
      try (Postgres server = new Postgres(arguments.text("url"))) {
        setting += "- " + server.describe() + "\n";
        report.measureDatabase("PostgreSQL", server.url());
      }
    }
    if (targets.contains("h2")) {
      try (Scratch scratch = new Scratch()) {
        report.measureDatabase("H2 file", scratch.h2Url());
      }
    }
    if (targets.contains("documents")) {
      report.measure("memory", Documents.all());
    }
    String page = "# Growth\n\n" + setting + "\n" + report.table;
    System.out.print(page);
    arguments.save("growth.md", page);
    if (!report.failures.isEmpty()) {
      throw new IllegalStateException(
          "These failed, or took over " + report.limit + " times as long: " + report.failures);
    }
  }

  private void measureDatabase(String target, String url) throws IOException {
    Schemas schemas = new Schemas(LARGER * FACTOR * size(Schemas.SHARE));
    try (Database db = schemas.builder().connect(url)) {
      Stream.of(Writes.on(db), Reads.on(db), Graphs.on(db), Contents.on(db), schemas.on(db))
          .forEach(operations -> measure(target, operations));
    }
  }

  private void measure(String target, List<Operation> operations) {
    for (Operation operation : operations) {
      if (only.matcher(operation.name()).find()) {
        String subject = operation.name() + " on " + target;
        System.err.println(subject);
        try {
          int size = size(operation.share());
          if (ratio(target, operation, size) > limit
              && ratio(target, operation, LARGER * size) > limit) {
            failures.add(subject);
          }
        } catch (IllegalStateException e) {
          // The other operations are still worth their figures.
          System.err.println("  " + e.getCause());
          table.add(operation.name(), target, "", "", "", "failed");
          failures.add(subject);
        }
      }
    }
  }

  private double ratio(String target, Operation operation, int size) {
    List<Samples> rates = rounds.measure(List.of(operation.at(size), operation.at(FACTOR * size)));
    // A pause or another program only ever adds time, so the fastest round is the truest.
    double small = 1000.0 * size / rates.get(0).highest();
    double large = 1000.0 * FACTOR * size / rates.get(1).highest();
    table.add(
        operation.name(),
        target,
        MarkdownTable.whole(size),
        MarkdownTable.decimal(small),
        MarkdownTable.decimal(large),
        MarkdownTable.decimal(large / small));
    return large / small;
  }

  private int size(int share) {
    return Math.max(1, rows / share);
  }
}
