package dev.sluice.read;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.dialect.Row;
import dev.sluice.error.MappingException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * SQL of your own with {@code :name} parameters, as an immutable value. Literals, quoted names,
 * comments, {@code ::} casts and dollar quotes are left alone.
 */
public interface PlainSql {
  /**
   * Binds a value, which may be null, converted as a property of its class would be. A collection
   * becomes a list for {@code in (:name)}, and a Java array an SQL array.
   */
  PlainSql bind(String name, @Nullable Object value);

  /**
   * Binds the parameters that have no value of their own to the object's properties of those names.
   */
  PlainSql bindProperties(Object object);

  /**
   * The rows as a class whose properties match columns by name, or as the one column if the type is
   * a simple one. A property with no column is a {@link MappingException}.
   */
  <R> Results<R> as(Class<R> type);

  /** The rows as maps from column name to value, in column order. */
  Results<Map<String, @Nullable Object>> asMaps();

  /**
   * The rows through a reader of your own, for a result whose columns are not known beforehand. The
   * reader is made at the first row, from the columns' names and types, and must not block.
   */
  default <R> Flux<R> readWith(Function<List<ColumnInfo>, Function<Row, R>> reader) {
    return Flux.error(() -> new UnsupportedOperationException("readWith"));
  }

  /** The rows of a join as several objects each. */
  Results<Joined> asParts(Part<?>... parts);

  /**
   * The rows of a join as parents that hold their children. It streams, so the SQL must keep each
   * parent's rows together, as ordering by its key does.
   */
  <R> Flux<R> fold(Part<R> parent);

  /** As {@link #fold}, for rows in any order, all of which it holds in memory. */
  <R> Flux<R> foldUnordered(Part<R> parent);

  /** Runs the statement and emits how many rows it changed, once they are committed. */
  Mono<Long> execute();

  /**
   * Runs the statement once for each object, bound as by {@link #bindProperties}, and emits how
   * many rows changed in all. It is atomic: an error or a cancellation stores nothing.
   */
  Mono<Long> executeAll(Publisher<?> objects);
}
