package dev.sluice.benchmarks.harness;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Markdown table whose columns line up in a terminal too. */
public final class MarkdownTable {
  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();

  /** A heading that ends in a colon aligns its column to the right. */
  public MarkdownTable(String... headings) {
    this.headings = List.of(headings);
    rows.add(Stream.of(headings).map(heading -> heading.replaceFirst(":$", "")).toList());
  }

  public static String whole(double number) {
    return String.format(Locale.ROOT, "%,.0f", number);
  }

  public static String decimal(double number) {
    return String.format(Locale.ROOT, "%,.2f", number);
  }

  public void add(String... cells) {
    rows.add(List.of(cells));
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    rows.forEach(row -> lines.add(line(column -> pad(row.get(column), column))));
    lines.add(1, line(column -> "-".repeat(width(column) - 1) + (isRight(column) ? ":" : "-")));
    return String.join("", lines);
  }

  private String line(IntFunction<String> cell) {
    return IntStream.range(0, headings.size()).mapToObj(cell).collect(joining(" | ", "| ", " |\n"));
  }

  private String pad(String cell, int column) {
    String gap = " ".repeat(width(column) - cell.length());
    return isRight(column) ? gap + cell : cell + gap;
  }

  private int width(int column) {
    return rows.stream().mapToInt(row -> row.get(column).length()).reduce(3, Math::max);
  }

  private boolean isRight(int column) {
    return headings.get(column).endsWith(":");
  }
}
