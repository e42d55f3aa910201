package dev.sluice.schema;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;

/**
 * What would bring a database to its mappings.
 *
 * @param steps the statements, in order
 * @param obstacles what stands in the way of running them, each with its remedy
 * @param leftAlone where a table that Sluice did not make differs from its mapping, and stays so
 */
public record Migration(List<Step> steps, List<String> obstacles, List<String> leftAlone) {

  /** One that leaves nothing alone. */
  public Migration(List<Step> steps, List<String> obstacles) {
    this(steps, obstacles, List.of());
  }

  /**
   * One statement.
   *
   * @param description what it does
   * @param sql its text
   * @param lossy whether it could lose data
   */
  public record Step(String description, String sql, boolean lossy) {}

  /** Whether the database already matches. */
  public boolean isEmpty() {
    return steps.isEmpty() && obstacles.isEmpty();
  }

  /** Whether any step could lose data. */
  public boolean isLossy() {
    return steps.stream().anyMatch(Step::lossy);
  }

  /** The text of each step. */
  public List<String> statements() {
    return steps.stream().map(Step::sql).toList();
  }

  /**
   * The steps as an SQL file, as Flyway takes one, each under a comment that says if it is safe.
   */
  public String script() {
    return Stream.concat(
            Stream.concat(
                obstacles.stream().map(obstacle -> comment("OBSTACLE: " + obstacle)),
                leftAlone.stream()
                    .filter(each -> !steps.isEmpty())
                    .map(each -> comment("left alone: " + each))),
            steps.stream()
                .map(
                    step ->
                        comment((step.lossy ? "LOSSY: " : "safe: ") + step.description)
                            + step.sql
                            + ";\n"))
        .collect(joining("\n"));
  }

  private static String comment(String text) {
    return "-- " + text.replaceAll("\\R", " ") + "\n";
  }
}
