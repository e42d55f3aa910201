package dev.sluice.mapping.internal.model;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/** The names that convention gives to a link table and its columns. */
public final class LinkNames {
  private LinkNames() {}

  public static String table(String one, String other) {
    return Stream.of(one, other).sorted().collect(joining("_"));
  }

  public static String column(String table, String keyColumn) {
    return keyColumn.startsWith(table + "_") ? keyColumn : table + "_" + keyColumn;
  }
}
