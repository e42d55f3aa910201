package dev.sluice.benchmarks.binaries;

import static dev.sluice.benchmarks.harness.MarkdownTable.decimal;

import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.MarkdownTable;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Scratch;
import dev.sluice.benchmarks.harness.SmallJvm;
import dev.sluice.conformance.LargeValue;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sends a small and a large value through a small JVM, to show how time grows with size. */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of("small", "32", "large", "320", "databases", "", "url", "", "out", "target/benchmarks");
  private static final Pattern EQUAL = Pattern.compile("equal, in (\\S+) s, out (\\S+) s");
  private static final List<String> CONTENTS = List.of("random", "compressible");

  private record Seconds(double in, double out) {}

  private final int small;
  private final int large;
  private final MarkdownTable table;

  private Report(int small, int large) {
    this.small = small;
    this.large = large;
    table =
        new MarkdownTable(
            "database",
            "content",
            "way",
            small + " MB, s:",
            large + " MB, s:",
            "time ratio:",
            "size ratio:");
  }

  public static void main(String... args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    List<String> databases = arguments.pick("databases", List.of("postgresql", "h2"), name -> name);
    Report report = new Report(arguments.number("small", 1), arguments.number("large", 1));
    String setting = Machine.describe() + "\n- " + Machine.versions("r2dbc-postgresql", "h2");
    if (databases.contains("postgresql")) {
      try (Postgres server = new Postgres(arguments.text("url"))) {
        setting += "\n- " + server.describe();
        report.measure("PostgreSQL", server.url());
      }
    }
    if (databases.contains("h2")) {
      try (Scratch scratch = new Scratch()) {
        report.measure("H2 file", scratch.h2Url());
      }
    }
    String page =
        "# Large values through 64 MB\n\n- "
            + setting
            + "\n- One run each, after a warm-up. Every value came back equal.\n\n"
            + report.table;
    System.out.print(page);
    arguments.save("binaries.md", page);
  }

  private void measure(String database, String url) throws IOException {
    // The small size runs twice, first as the warm-up.
    try (SmallJvm jvm = new SmallJvm(LargeValue.class, url, "" + small, "" + small, "" + large)) {
      await(jvm, small);
      List<Seconds> smaller = await(jvm, small);
      List<Seconds> larger = await(jvm, large);
      for (int i = 0; i < CONTENTS.size(); i++) {
        add(database, CONTENTS.get(i), "in", smaller.get(i).in(), larger.get(i).in());
        add(database, CONTENTS.get(i), "out", smaller.get(i).out(), larger.get(i).out());
      }
    }
  }

  private void add(String database, String content, String way, double smaller, double larger) {
    table.add(
        database,
        content,
        way,
        decimal(smaller),
        decimal(larger),
        smaller == 0 ? "too quick to tell" : decimal(larger / smaller),
        decimal((double) large / small));
  }

  private static List<Seconds> await(SmallJvm jvm, int megabytes) throws IOException {
    List<Seconds> times = new ArrayList<>();
    for (String content : CONTENTS) {
      String value = content + " " + megabytes + " MB: ";
      String line = jvm.awaitLine(value);
      Matcher match = EQUAL.matcher(line);
      if (!match.matches()) {
        throw new IllegalStateException(value + line);
      }
      times.add(new Seconds(seconds(match.group(1)), seconds(match.group(2))));
    }
    return times;
  }

  /** The child prints in the machine's locale. */
  private static double seconds(String text) {
    return Double.parseDouble(text.replace(',', '.'));
  }
}
