package dev.sluice.table.facts;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Inspection;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;

/** The {@link Target} of a write, for a dialect that has only its {@link Inspection} to tell it. */
final class InspectedTarget {
  private final Inspection inspection;
  private final Write write;
  private final Map<String, Target.Column> columns = new HashMap<>();
  private final Map<String, Set<String>> uniqueKeys = new HashMap<>();
  private final Map<String, String> baseTypes = new HashMap<>();
  private String schema = "";

  private InspectedTarget(Inspection inspection, Write write) {
    this.inspection = inspection;
    this.write = write;
  }

  static Mono<Target> of(Session session, Dialect dialect, Write write) {
    Inspection inspection = dialect.inspection();
    InspectedTarget found = new InspectedTarget(inspection, write);
    return read(session, inspection.columns(), found::takeColumn)
        .then(
            write.matched().isEmpty()
                ? Mono.empty()
                : read(session, inspection.indexes(), found::takeIndex))
        .then(Mono.fromSupplier(() -> found.target(dialect.syntax())));
  }

  private static Mono<Boolean> read(Session session, String query, Consumer<Row> rows) {
    return Mono.defer(() -> session.query(Sql.of(query), false, rows).fetch(Integer.MAX_VALUE));
  }

  private void takeColumn(Row row) {
    String wanted = write.table().schema();
    if (!isOfTable(row)
        || !(wanted == null ? is(row, 2) : name(row, 0).equals(inspection.fold(wanted)))) {
      return;
    }
    schema = name(row, 0);
    baseTypes.put(name(row, 5), String.valueOf(row.get(7, null)));
    Optional<Kind> kind =
        row.get(17, null) instanceof Object[] labels && labels.length > 0
            ? Optional.of(Kind.TEXT)
            : inspection.kindOf((String) requireNonNull(row.get(7, null)));
    kind.map(known -> new Target.Column(new SqlType(known, is(row, 8), null), is(row, 12)))
        .ifPresent(column -> columns.put(name(row, 5), column));
  }

  private void takeIndex(Row row) {
    if (isOfTable(row) && name(row, 0).equals(schema) && is(row, 4)) {
      uniqueKeys.computeIfAbsent(name(row, 2), index -> new HashSet<>()).add(name(row, 6));
    }
  }

  private Target target(Syntax syntax) {
    Map<String, String> types = new HashMap<>();
    Map<String, Target.Column> mapped = new HashMap<>();
    for (Property property : write.model().properties()) {
      Optional.ofNullable(columns.get(folded(property)))
          .ifPresent(column -> mapped.put(property.column().name(), column));
      types.put(property.column().name(), baseTypes.getOrDefault(folded(property), ""));
    }
    List<String> matched = write.matched().stream().map(this::folded).toList();
    return new Target(
        mapped,
        uniqueKeys.values().stream().anyMatch(matched::containsAll),
        null,
        syntax.forColumns(write.model(), types));
  }

  private boolean isOfTable(Row row) {
    return name(row, 1).equals(inspection.fold(write.table().name()));
  }

  private String folded(Property property) {
    return inspection.fold(property.column().name());
  }

  private String name(Row row, int index) {
    return inspection.fold(inspection.natural(String.valueOf(row.get(index, null))));
  }

  private static boolean is(Row row, int index) {
    return Boolean.TRUE.equals(row.get(index, null));
  }
}
