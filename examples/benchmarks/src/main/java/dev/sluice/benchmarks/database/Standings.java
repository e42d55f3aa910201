package dev.sluice.benchmarks.database;

import static dev.sluice.benchmarks.harness.MarkdownTable.decimal;
import static dev.sluice.benchmarks.harness.MarkdownTable.whole;

import dev.sluice.benchmarks.harness.BarChart;
import dev.sluice.benchmarks.harness.MarkdownTable;
import dev.sluice.benchmarks.harness.Samples;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The result of one workload. */
record Standings(Workload workload, int rows, List<Entry> entries) {
  /** One contender's rows per second. */
  record Entry(Contender contender, String call, long rows, Samples rates) {
    double median() {
      return rates.median();
    }
  }

  String markdown() {
    MarkdownTable table =
        new MarkdownTable(
            "contender",
            "call",
            "rows:",
            "median rows/s:",
            "lowest:",
            "highest:",
            "sluice / this:");
    for (Entry entry : entries) {
      table.add(
          entry.contender().label(),
          entry.call(),
          whole((double) entry.rows()) + (entry.rows() < rows ? " (fewer)" : ""),
          whole(entry.median()),
          whole(entry.rates().lowest()),
          whole(entry.rates().highest()),
          find(Contender.SLUICE).map(ours -> decimal(ours.median() / entry.median())).orElse(""));
    }
    return "\n## "
        + workload.title()
        + " (`"
        + workload.name()
        + "`)\n\n"
        + table
        + (workload.targets().isEmpty() ? "" : "\n" + verdicts(List.of(this)));
  }

  static String targets(List<Standings> all) {
    return "\n## Targets\n\nEach is held against the fastest settings of the peer that ran.\n\n"
        + verdicts(all);
  }

  private static MarkdownTable verdicts(List<Standings> all) {
    MarkdownTable table =
        new MarkdownTable("workload", "of", "against", "target:", "measured:", "verdict");
    all.forEach(each -> each.workload.targets().forEach(target -> each.judge(target, table)));
    return table;
  }

  BarChart.Panel panel() {
    return new BarChart.Panel(
        workload.title(),
        entries.stream()
            .map(
                entry ->
                    new BarChart.Bar(
                        entry.contender().label(),
                        entry.median(),
                        entry.contender().isKindOf(Contender.SLUICE)))
            .toList());
  }

  private void judge(Target target, MarkdownTable table) {
    Optional<Entry> peer =
        entries.stream()
            .filter(entry -> entry.contender().isKindOf(target.peer()))
            .max(Comparator.comparingDouble(Entry::median));
    Optional<Double> ratio =
        find(target.ours()).flatMap(ours -> peer.map(theirs -> ours.median() / theirs.median()));
    table.add(
        workload.name(),
        target.ours().label(),
        peer.map(Entry::contender).orElse(target.peer()).label(),
        decimal(target.factor()),
        ratio.map(MarkdownTable::decimal).orElse(""),
        ratio.map(measured -> measured >= target.factor() ? "met" : "missed").orElse("not run"));
  }

  private Optional<Entry> find(Contender contender) {
    return entries.stream().filter(entry -> entry.contender() == contender).findFirst();
  }
}
