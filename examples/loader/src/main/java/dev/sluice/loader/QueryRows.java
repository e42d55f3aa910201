package dev.sluice.loader;

import dev.sluice.documents.RecordFormat;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** Writes the rows of a query, whose first rows show what types its columns have. */
final class QueryRows {
  private static final int SAMPLE = 100;
  private static final SqlType TEXT = SqlType.of(Kind.TEXT);

  private QueryRows() {}

  static Flux<ByteBuffer> write(
      Flux<Map<String, @Nullable Object>> rows, Function<Mappings, RecordFormat<Object[]>> format) {
    return rows.buffer(SAMPLE)
        .switchOnFirst(
            (first, all) -> {
              List<Map<String, @Nullable Object>> sample = first.get();
              if (sample == null) {
                return all.thenMany(Flux.<ByteBuffer>empty());
              }
              List<ColumnSpec> columns =
                  sample.get(0).keySet().stream()
                      .map(name -> Target.spec(name, typeOf(name, sample)))
                      .toList();
              Mappings mappings =
                  Mappings.standard().withRows(new TableName(null, "query"), columns, List.of());
              return format
                  .apply(mappings)
                  .write(all.flatMapIterable(some -> some, 1).map(row -> values(row, columns)));
            });
  }

  private static SqlType typeOf(String name, List<Map<String, @Nullable Object>> sample) {
    return sample.stream()
        .flatMap(row -> Stream.ofNullable(row.get(name)))
        .findFirst()
        .flatMap(value -> Mappings.standard().valueType(value.getClass()))
        .map(type -> type.sqlType())
        .orElse(TEXT);
  }

  private static Object[] values(Map<String, @Nullable Object> row, List<ColumnSpec> columns) {
    return columns.stream()
        .map(
            column ->
                column.type().sql().equals(TEXT)
                    ? text(row.get(column.name()))
                    : row.get(column.name()))
        .toArray();
  }

  private static @Nullable String text(@Nullable Object value) {
    if (value instanceof Object[] elements) {
      return Arrays.deepToString(elements);
    }
    return value == null ? null : Kind.TEXT.format(value);
  }
}
