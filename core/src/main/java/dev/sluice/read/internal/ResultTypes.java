package dev.sluice.read.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Inspection;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.SqlType;
import dev.sluice.table.StoreEnvironment;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Tells what the columns of a result hold. */
record ResultTypes(Inspection inspection, Map<String, Named> byId) {
  private static final Operation TYPES = Operation.read("sql.types");
  private static final String ARRAY = " ARRAY";

  record Named(String shown, String base, boolean array) {}

  /** The types are read beforehand, as nothing can be asked while a row is at hand. */
  static Mono<ResultTypes> of(StoreEnvironment environment) {
    Inspection inspection = environment.dialect().inspection();
    return Mono.justOrEmpty(inspection.resultTypes())
        .flatMap(query -> environment.statements().list(TYPES, Sql.of(query), ResultTypes::entry))
        .flatMapIterable(entries -> entries)
        .collectMap(Map.Entry::getKey, Map.Entry::getValue)
        .map(byId -> new ResultTypes(inspection, byId));
  }

  /** A reader for one result, which describes the columns at its first row. */
  <R> Function<Row, Object> describing(Function<List<ColumnInfo>, Function<Row, R>> resolve) {
    return new Function<>() {
      private @Nullable Function<Row, R> reader;

      @Override
      public Object apply(Row row) {
        if (reader == null) {
          reader =
              resolve.apply(
                  IntStream.range(0, row.names().size()).mapToObj(i -> column(row, i)).toList());
        }
        return requireNonNull(reader.apply(row), "The reader gave null.");
      }
    };
  }

  private ColumnInfo column(Row row, int index) {
    String name = row.typeName(index);
    boolean array = name.endsWith(ARRAY);
    String base = array ? name.substring(0, name.length() - ARRAY.length()) : name;
    Named named = byId.getOrDefault(name, new Named(name, base, array));
    ColumnType type =
        inspection
            .kindOf(named.base)
            .map(kind -> ColumnType.of(new SqlType(kind, named.array, null)))
            .orElse(null);
    return new ColumnInfo(
        row.names().get(index), named.shown, type, false, null, false, null, null);
  }

  private static Map.Entry<String, Named> entry(Row row) {
    return Map.entry(
        text(row, 0), new Named(text(row, 1), text(row, 2), Boolean.TRUE.equals(row.get(3, null))));
  }

  private static String text(Row row, int index) {
    return String.valueOf(row.get(index, null));
  }
}
