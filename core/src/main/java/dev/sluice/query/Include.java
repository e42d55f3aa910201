package dev.sluice.query;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Getter;
import dev.sluice.mapping.internal.members.PropertyName;
import java.util.List;
import java.util.stream.Stream;

/**
 * A relation to load, with what to load in turn from its objects. Immutable: each method returns a
 * copy.
 *
 * @param <T> the class that has the relation
 * @param relation the relation's name, or {@code *} for all of them
 * @param nested what to load from the related objects
 * @param order the order of a list, before its key's
 * @param depth how many times in a row the relation, or all of them, are followed
 */
public record Include<T>(
    String relation, List<Include<?>> nested, List<Order<?>> order, int depth) {
  /** Stands for every relation. */
  public static final String ALL = "*";

  /** Checks the depth. */
  public Include {
    if (depth < 1) {
      throw new InvalidInputException("The depth of an include must be at least 1.");
    }
  }

  /** One relation, as in {@code include(Invoice::lines)}. */
  public static <T> Include<T> include(Getter<T, ?> relation) {
    return path(PropertyName.of(relation).name());
  }

  /**
   * Each relation along a path such as {@code invoices.lines.track}, checked when the query runs.
   */
  public static <T> Include<T> path(String path) {
    int dot = path.indexOf('.');
    return dot < 0
        ? new Include<>(path, List.of(), List.of(), 1)
        : Include.<T>path(path.substring(0, dot)).with(path(path.substring(dot + 1)));
  }

  /** Every relation, and theirs, to that depth, without going straight back along one. */
  public static <T> Include<T> all(int depth) {
    return new Include<>(ALL, List.of(), List.of(), depth);
  }

  /** Also loads this from the related objects. */
  public Include<T> with(Include<?> more) {
    return new Include<>(
        relation,
        Stream.concat(nested.stream(), Stream.<Include<?>>of(more)).toList(),
        order,
        depth);
  }

  /** Orders the list by this, after any ordering that is already there. */
  public Include<T> orderBy(Order<?> step) {
    return new Include<>(
        relation, nested, Stream.concat(order.stream(), Stream.<Order<?>>of(step)).toList(), depth);
  }

  /**
   * Follows a self-reference to its end, or until it comes to an object that it has met nearer the
   * root.
   */
  public Include<T> recursive() {
    return new Include<>(relation, nested, order, Integer.MAX_VALUE);
  }
}
