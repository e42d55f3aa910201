package dev.sluice.schema.internal;

import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.internal.model.LinkNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The names that a table and its columns may still have, nearest first. */
record FormerNames(List<String> table, Map<String, List<String>> byColumn) {

  static FormerNames of(Model<?> model) {
    Map<String, List<String>> byColumn = new HashMap<>();
    model
        .properties()
        .forEach(
            property ->
                byColumn.put(
                    property.column().name(),
                    Stream.ofNullable(property.column().formerName()).toList()));
    return new FormerNames(Stream.ofNullable(model.spec().formerName()).toList(), byColumn);
  }

  /** Whatever convention named after the two sides follows their renaming. */
  static FormerNames ofLink(Relation relation) {
    Relation.Link link = relation.link().orElseThrow();
    List<String> conventional =
        tableNames(relation.owner()).stream()
            .flatMap(
                own ->
                    tableNames(relation.target()).stream()
                        .map(other -> LinkNames.table(own, other)))
            .toList();
    Map<String, List<String>> byColumn = new HashMap<>();
    addColumns(link.from(), relation.owner(), byColumn);
    addColumns(link.to(), relation.target(), byColumn);
    return new FormerNames(after(link.model().table().name(), conventional), byColumn);
  }

  private static void addColumns(
      List<Property> columns, Model<?> side, Map<String, List<String>> byColumn) {
    for (int i = 0; i < columns.size(); i++) {
      ColumnSpec key = side.key().get(i).column();
      List<String> conventional =
          tableNames(side).stream()
              .flatMap(
                  table ->
                      Stream.of(key.name(), key.formerName())
                          .filter(Objects::nonNull)
                          .map(column -> LinkNames.column(table, column)))
              .toList();
      String name = columns.get(i).column().name();
      byColumn.put(name, after(name, conventional));
    }
  }

  /** The earlier conventional names, unless the present one is not conventional. */
  private static List<String> after(String present, List<String> conventional) {
    return conventional.get(0).equals(present)
        ? conventional.subList(1, conventional.size())
        : List.of();
  }

  private static List<String> tableNames(Model<?> model) {
    return Stream.concat(
            Stream.of(model.table().name()), Stream.ofNullable(model.spec().formerName()))
        .toList();
  }
}
