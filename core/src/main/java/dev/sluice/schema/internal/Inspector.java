package dev.sluice.schema.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.IndexInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Inspection;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import dev.sluice.table.StoreEnvironment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads the live schema through a dialect's {@link Inspection}. */
record Inspector(StoreEnvironment environment) {
  private static final Operation INSPECT = Operation.read("schema.inspect");

  /** One row of a query, after the two columns that name its table. */
  private record Line(List<@Nullable Object> cells, Inspection inspection) {
    @Nullable String text(int i) {
      return (String) cells.get(i + 2);
    }

    String name(int i) {
      return inspection.natural(requireNonNull(text(i)));
    }

    boolean is(int i) {
      return Boolean.TRUE.equals(cells.get(i + 2));
    }

    int number(int i) {
      return cells.get(i + 2) instanceof Number number ? number.intValue() : 0;
    }

    List<String> texts(int i) {
      return cells.get(i + 2) instanceof Object[] all
          ? Stream.of(all).map(String.class::cast).toList()
          : List.of();
    }
  }

  Mono<LiveSchema> read() {
    Inspection inspection = environment.dialect().inspection();
    return Flux.just(inspection.columns(), inspection.indexes(), inspection.foreignKeys())
        .concatMap(this::byTable)
        .concatWith(inspection.details().map(this::byTable).orElse(Mono.just(Map.of())))
        .collectList()
        .map(
            found ->
                new LiveSchema(
                    inspection,
                    catalog(found.get(0), found.get(1), found.get(2)),
                    baseTypes(found.get(0)),
                    details(found.get(3))));
  }

  private Catalog catalog(
      Map<TableName, List<Line>> columns,
      Map<TableName, List<Line>> indexes,
      Map<TableName, List<Line>> foreignKeys) {
    return new Catalog(
        columns.entrySet().stream()
            .map(
                table ->
                    table(
                        table.getKey(),
                        table.getValue(),
                        indexes.getOrDefault(table.getKey(), List.of()),
                        foreignKeys.getOrDefault(table.getKey(), List.of())))
            .toList());
  }

  private static Map<LiveSchema.Place, LiveSchema.BaseType> baseTypes(
      Map<TableName, List<Line>> columns) {
    Map<LiveSchema.Place, LiveSchema.BaseType> types = new HashMap<>();
    columns.forEach(
        (table, lines) ->
            lines.forEach(
                line ->
                    types.put(
                        new LiveSchema.Place(table, line.name(3)),
                        new LiveSchema.BaseType(requireNonNull(line.text(5)), line.is(6)))));
    return types;
  }

  private static Map<LiveSchema.Subject, List<String>> details(Map<TableName, List<Line>> found) {
    Map<LiveSchema.Subject, List<String>> details = new HashMap<>();
    found.forEach(
        (table, lines) -> {
          for (Line line : lines) {
            LiveSchema.Place place =
                new LiveSchema.Place(table, line.text(0) == null ? null : line.name(0));
            details
                .computeIfAbsent(
                    new LiveSchema.Subject(
                        place, Inspection.Detail.valueOf(requireNonNull(line.text(1)))),
                    first -> new ArrayList<>())
                .add(Objects.requireNonNullElse(line.text(2), ""));
          }
        });
    return details;
  }

  private Mono<Map<TableName, List<Line>>> byTable(String query) {
    Function<Row, Line> reader =
        row ->
            new Line(
                IntStream.range(0, row.names().size()).mapToObj(i -> row.get(i, null)).toList(),
                environment.dialect().inspection());
    return environment
        .statements()
        .list(INSPECT, Sql.of(query), reader)
        .map(lines -> group(lines, line -> new TableName(line.name(-2), line.name(-1))));
  }

  private TableInfo table(
      TableName name, List<Line> columns, List<Line> indexes, List<Line> foreignKeys) {
    Line first = columns.get(0);
    return new TableInfo(
        name,
        first.is(0),
        first.is(1),
        first.text(2),
        columns.stream().map(this::column).toList(),
        names(indexes.stream().filter(line -> line.is(1)).toList(), 4),
        group(indexes, line -> line.name(0)).values().stream()
            .filter(lines -> !lines.get(0).is(1))
            .map(
                lines ->
                    new IndexInfo(
                        lines.get(0).name(0),
                        names(lines, 4),
                        lines.get(0).is(2),
                        lines.get(0).is(3)))
            .toList(),
        group(foreignKeys, line -> line.name(0)).values().stream()
            .map(
                lines ->
                    new ForeignKeyInfo(
                        lines.get(0).name(0),
                        names(lines, 1),
                        new TableName(lines.get(0).name(2), lines.get(0).name(3)),
                        names(lines, 4),
                        lines.get(0).is(5)))
            .toList());
  }

  private ColumnInfo column(Line line) {
    String base = requireNonNull(line.text(5));
    SqlType.EnumType labels =
        line.texts(15).isEmpty() ? null : new SqlType.EnumType(base, line.texts(15));
    Optional<Kind> kind = labels != null ? Optional.of(Kind.TEXT) : line.inspection.kindOf(base);
    ColumnType type =
        kind.map(
                known ->
                    new ColumnType(
                        new SqlType(known, line.is(6), labels),
                        line.number(7),
                        line.number(8),
                        line.number(9)))
            .orElse(null);
    return new ColumnInfo(
        line.name(3),
        requireNonNull(line.text(4)),
        type,
        line.is(10),
        line.text(11),
        line.is(12),
        line.text(13),
        line.text(14));
  }

  private static List<String> names(List<Line> lines, int column) {
    return lines.stream().map(line -> line.name(column)).toList();
  }

  private static <K> Map<K, List<Line>> group(List<Line> lines, Function<Line, K> key) {
    return lines.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }
}
