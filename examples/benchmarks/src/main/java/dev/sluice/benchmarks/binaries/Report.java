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
import java.util.stream.Stream;

/**
 * Sends a small and a large value through a small JVM, to show how time grows with size, and how it
 * compares with JDBC's.
 */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "rounds",
          "3",
          "small",
          "32",
          "large",
          "320",
          "databases",
          "",
          "url",
          "",
          "out",
          "target/benchmarks");
  private static final Pattern EQUAL = Pattern.compile("equal, in (\\S+) s, out (\\S+) s");
  private static final List<String> CONTENTS = List.of("random", "compressible");
  private static final double TARGET = 0.8;

  private record Seconds(double in, double out) {}

  private record Round(List<Seconds> sluice, List<Double> jdbc) {}

  private final int small;
  private final int large;
  private final StringBuilder page = new StringBuilder();

  private Report(int small, int large) {
    this.small = small;
    this.large = large;
  }

  public static void main(String... args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    List<String> databases = arguments.pick("databases", List.of("postgresql", "h2"), name -> name);
    Report report = new Report(arguments.number("small", 1), arguments.number("large", 1));
    String setting = Machine.describe() + "\n- " + Machine.versions("r2dbc-postgresql", "h2");
    report.show(
        "# Large values through 64 MB\n\n- "
            + setting
            + "\n- Each table is one run, after a warm-up. Every value is checked.\n");
    if (databases.contains("postgresql")) {
      try (Postgres server = new Postgres(arguments.text("url"))) {
        report.show("\n" + server.describe() + "\n");
        List<Round> rounds = new ArrayList<>();
        for (int i = arguments.number("rounds", 1); i > 0; i--) {
          try (SmallJvm jvm = report.start(BesideJdbc.class, server.jdbcUrl(), server.url())) {
            rounds.add(report.withJdbc(jvm, report.measure("PostgreSQL", jvm)));
          }
        }
        report.compare(rounds);
      }
    }
    if (databases.contains("h2")) {
      try (Scratch scratch = new Scratch();
          SmallJvm jvm = report.start(LargeValue.class, scratch.h2Url())) {
        report.measure("H2 file", jvm);
      }
    }
    arguments.save("binaries.md", report.page.toString());
  }

  /** The small size runs twice, first as the warm-up. */
  private SmallJvm start(Class<?> main, String... urls) throws IOException {
    Stream<String> sizes = Stream.of(small, small, large).map(String::valueOf);
    return new SmallJvm(main, Stream.concat(Stream.of(urls), sizes).toArray(String[]::new));
  }

  /** Shows the table of one database, and gives the times of the large values. */
  private List<Seconds> measure(String database, SmallJvm jvm) throws IOException {
    MarkdownTable table =
        new MarkdownTable(
            "database",
            "content",
            "way",
            small + " MB, s:",
            large + " MB, s:",
            "time ratio:",
            "size ratio:");
    await(jvm, small);
    List<Seconds> smaller = await(jvm, small);
    List<Seconds> larger = await(jvm, large);
    for (int i = 0; i < CONTENTS.size(); i++) {
      add(table, database, CONTENTS.get(i), "in", smaller.get(i).in(), larger.get(i).in());
      add(table, database, CONTENTS.get(i), "out", smaller.get(i).out(), larger.get(i).out());
    }
    show("\n" + table);
    return larger;
  }

  private Round withJdbc(SmallJvm jvm, List<Seconds> sluice) throws IOException {
    awaitJdbc(jvm, small);
    awaitJdbc(jvm, small);
    return new Round(sluice, awaitJdbc(jvm, large));
  }

  /** By the fastest round of each, as whoever is first also pays for the server's new log files. */
  private void compare(List<Round> rounds) {
    MarkdownTable table =
        new MarkdownTable(
            large + " MB in",
            "Sluice, MB/s:",
            "JDBC `setBinaryStream`, MB/s:",
            "ratio:",
            "target:",
            "verdict");
    for (int i = 0; i < CONTENTS.size(); i++) {
      int content = i;
      double ours =
          large
              / rounds.stream()
                  .mapToDouble(round -> round.sluice.get(content).in())
                  .min()
                  .orElseThrow();
      double theirs =
          large / rounds.stream().mapToDouble(round -> round.jdbc.get(content)).min().orElseThrow();
      table.add(
          CONTENTS.get(i),
          decimal(ours),
          decimal(theirs),
          decimal(ours / theirs),
          decimal(TARGET),
          ours / theirs >= TARGET ? "met" : "missed");
    }
    show("\n" + table);
  }

  private static List<Double> awaitJdbc(SmallJvm jvm, int megabytes) throws IOException {
    List<Double> times = new ArrayList<>();
    for (String content : CONTENTS) {
      times.add(seconds(jvm.awaitLine("jdbc " + content + " " + megabytes + " MB: ")));
    }
    return times;
  }

  private void show(String part) {
    System.out.print(part);
    page.append(part);
  }

  private void add(
      MarkdownTable table,
      String database,
      String content,
      String way,
      double smaller,
      double larger) {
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
