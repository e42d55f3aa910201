package dev.sluice.query;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Getter;
import dev.sluice.mapping.internal.members.PropertyName;
import dev.sluice.query.internal.Term;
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
 * @param conditions what the objects of a list must match
 * @param limit the most objects in each list, or -1 for all
 */
public record Include<T>(
    String relation,
    List<Include<?>> nested,
    List<Order<?>> order,
    int depth,
    List<Condition<?>> conditions,
    long limit) {
  /** Stands for every relation. */
  public static final String ALL = "*";

  /** Checks the depth. */
  public Include {
    if (depth < 1) {
      throw new InvalidInputException("The depth of an include must be at least 1.");
    }
  }

  /** An include of whole lists. */
  public Include(String relation, List<Include<?>> nested, List<Order<?>> order, int depth) {
    this(relation, nested, order, depth, List.of(), -1);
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
    return new Include<>(relation, plus(nested, more), order, depth, conditions, limit);
  }

  /** Orders the list by this, after any ordering that is already there. */
  public Include<T> orderBy(Order<?> step) {
    return new Include<>(relation, nested, plus(order, step), depth, conditions, limit);
  }

  /**
   * Loads only the objects of the list that match. Writing the tree back leaves the others alone.
   */
  public Include<T> where(Condition<?> condition) {
    return Term.of(condition).isAbsent()
        ? this
        : new Include<>(relation, nested, order, depth, plus(conditions, condition), limit);
  }

  /** Loads only the first objects of each list. Writing the tree back leaves the others alone. */
  public Include<T> limit(long objects) {
    if (objects < 0) {
      throw new InvalidInputException("The limit of an include must not be negative.");
    }
    return new Include<>(relation, nested, order, depth, conditions, objects);
  }

  /**
   * Follows a self-reference to its end, or until it comes to an object that it has met nearer the
   * root.
   */
  public Include<T> recursive() {
    return new Include<>(relation, nested, order, Integer.MAX_VALUE, conditions, limit);
  }

  private static <E> List<E> plus(List<E> list, E last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}
