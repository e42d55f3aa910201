package dev.sluice.generator.database;

import static java.util.stream.Collectors.joining;

import dev.sluice.catalog.TableInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The user's say in what the tables become. Patterns ignore case, and {@code *} is any text. */
public final class Choices {
  /** A pattern, and the text that it was given as. */
  public record Glob(String text, Pattern pattern) {
    boolean matches(List<String> names) {
      return names.stream().anyMatch(pattern.asMatchPredicate());
    }
  }

  /** A Java type for the columns, or the SQL type, that a pattern names. */
  public record TypeChoice(
      Glob glob, boolean bySqlType, String javaType, @Nullable String converter) {}

  private static final Set<String> MIGRATION_TABLES =
      Set.of("flyway_schema_history", "databasechangelog", "databasechangeloglock");

  public final List<Glob> includes = new ArrayList<>();
  public final List<Glob> excludes = new ArrayList<>();
  public final List<Glob> excludedColumns = new ArrayList<>();
  public final List<Glob> binaries = new ArrayList<>();
  public final List<TypeChoice> types = new ArrayList<>();
  public final Map<String, String> renames = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  public boolean singular;

  public static Glob glob(String text) {
    return new Glob(
        text,
        Pattern.compile(
            Stream.of(text.split("\\*", -1)).map(Pattern::quote).collect(joining(".*")),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL));
  }

  public boolean isEmpty() {
    return !singular
        && renames.isEmpty()
        && Stream.of(includes, excludes, excludedColumns, binaries, types).allMatch(List::isEmpty);
  }

  boolean takes(TableInfo table) {
    List<String> names = names(table);
    return (includes.isEmpty()
            ? !MIGRATION_TABLES.contains(table.name().name())
            : matches(includes, names))
        && !matches(excludes, names);
  }

  static boolean matches(List<Glob> patterns, List<String> names) {
    return patterns.stream().anyMatch(pattern -> pattern.matches(names));
  }

  /** The text of each pattern that matches none of the names. */
  static Stream<String> unmatched(List<Glob> patterns, List<String> names) {
    return patterns.stream().filter(each -> !each.matches(names)).map(Glob::text);
  }

  /** The ways to name a table, the most exact first. */
  static List<String> names(TableInfo table) {
    return List.of(table.name().toString(), table.name().name());
  }

  static List<String> names(TableInfo table, String member) {
    return names(table).stream().map(name -> name + "." + member).toList();
  }
}
