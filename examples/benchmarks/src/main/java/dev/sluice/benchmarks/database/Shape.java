package dev.sluice.benchmarks.database;

import dev.sluice.mapping.Getter;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A record and its table, with the mapping that a user of a plain driver would write. */
final class Shape<T> {
  /** Builds a record from a row. */
  interface Builder<T> {
    T build(Cells row) throws SQLException;
  }

  final Class<T> type;
  final Getter<T, Long> id;
  final String table;
  final List<Column> columns;
  private final Builder<T> builder;
  private final Function<T, Object[]> values;

  Shape(Class<T> type, Getter<T, Long> id, Builder<T> builder, Function<T, Object[]> values) {
    this.type = type;
    this.id = id;
    this.builder = builder;
    this.values = values;
    table = type.getSimpleName().toLowerCase(Locale.ROOT);
    columns =
        Stream.of(type.getRecordComponents())
            .map(part -> new Column(part.getName(), Column.Type.of(part.getType())))
            .toList();
  }

  T build(Cells row) {
    try {
      return builder.build(row);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The values in the order of the columns, in a new array. */
  Object[] values(T row) {
    return values.apply(row);
  }

  T invent(long key, int revision) {
    return build(new Invented(key, revision));
  }

  /** The rows with the keys from {@code first} to {@code last}, both included. */
  List<T> invent(long first, long last, int revision) {
    return LongStream.rangeClosed(first, last).mapToObj(key -> invent(key, revision)).toList();
  }
}
