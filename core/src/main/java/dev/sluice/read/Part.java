package dev.sluice.read;

import dev.sluice.mapping.Getter;
import dev.sluice.mapping.internal.members.PropertyName;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One of several objects in the rows of a join, and the columns that it comes from. It is absent
 * from a row in which its key, or with no key all of its columns, are null. Immutable: each method
 * returns a copy.
 *
 * @param <T> the mapped class
 * @param type that class
 * @param prefix what precedes the names of its columns
 * @param columns the columns of some properties, by property name, in place of the prefixed ones
 * @param condition which rows yield it, judged by their values by column name; null for all
 * @param callback what follows each build
 * @param children the parts that a fold gathers into its relations, by relation name
 */
public record Part<T>(
    Class<T> type,
    String prefix,
    Map<String, String> columns,
    @Nullable Predicate<Map<String, @Nullable Object>> condition,
    Consumer<T> callback,
    Map<String, Part<?>> children) {

  /** An object from the columns of its own names. */
  public static <T> Part<T> of(Class<T> type) {
    return of(type, "");
  }

  /** An object from columns such as {@code line_id}, for the prefix {@code line_}. */
  public static <T> Part<T> of(Class<T> type, String prefix) {
    return new Part<>(type, prefix, Map.of(), null, built -> {}, Map.of());
  }

  /** Takes one property from a column of another name. */
  public Part<T> column(String property, String column) {
    return new Part<>(type, prefix, plus(columns, property, column), condition, callback, children);
  }

  /** Yields the object only from rows that pass this test. */
  public Part<T> when(Predicate<Map<String, @Nullable Object>> test) {
    return new Part<>(type, prefix, columns, test, callback, children);
  }

  /**
   * Calls this with each object once it is built; in a fold, once with its children. It must not
   * block.
   */
  public Part<T> afterBuild(Consumer<T> then) {
    return new Part<>(type, prefix, columns, condition, callback.andThen(then), children);
  }

  /** Has a fold gather another part into a relation. */
  public Part<T> with(Getter<T, ?> relation, Part<?> child) {
    return new Part<>(
        type,
        prefix,
        columns,
        condition,
        callback,
        plus(children, PropertyName.of(relation).name(), child));
  }

  private static <V> Map<String, V> plus(Map<String, V> map, String key, V value) {
    Map<String, V> copy = new LinkedHashMap<>(map);
    copy.put(key, value);
    return Collections.unmodifiableMap(copy);
  }
}
