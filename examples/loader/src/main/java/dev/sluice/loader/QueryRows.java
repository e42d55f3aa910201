package dev.sluice.loader;

import dev.sluice.Database;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes the rows of a query, whose first rows show what types its columns have. */
final class QueryRows {
  private static final int SAMPLE = 100;
  private static final SqlType TEXT = SqlType.of(Kind.TEXT);

  private QueryRows() {}

  static Mono<Void> write(
      Database db, String sql, BiFunction<Mappings, Flux<Object[]>, Mono<Void>> target) {
    return db.sql(sql)
        .asMaps()
        .all()
        .buffer(SAMPLE)
        .switchOnFirst(
            (first, all) -> {
              List<Map<String, @Nullable Object>> sample = first.get();
              return sample != null
                  ? write(sample, all.flatMapIterable(some -> some, 1), target)
                  : all.then(rowOfNulls(db, sql))
                      .flatMap(names -> write(List.of(names), Flux.empty(), target));
            })
        .then();
  }

  /** Gives the column names of a query that has no rows, if it can be a subquery. */
  private static Mono<Map<String, @Nullable Object>> rowOfNulls(Database db, String sql) {
    return db.sql(
            "select q.* from (select 1 one) o left join ("
                + sql.replaceFirst(";\\s*$", "")
                + "\n) q on 1 = 0")
        .asMaps()
        .one()
        .onErrorComplete(SluiceException.class);
  }

  private static Mono<Void> write(
      List<Map<String, @Nullable Object>> sample,
      Flux<Map<String, @Nullable Object>> rows,
      BiFunction<Mappings, Flux<Object[]>, Mono<Void>> target) {
    List<ColumnSpec> columns =
        sample.get(0).keySet().stream()
            .map(name -> Target.spec(name, typeOf(name, sample)))
            .toList();
    Mappings mappings =
        Mappings.standard().withRows(new TableName(null, "query"), columns, List.of());
    return target.apply(mappings, rows.map(row -> values(row, columns)));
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
                column.type().sqlType().equals(TEXT)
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
