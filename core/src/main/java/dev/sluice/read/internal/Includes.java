package dev.sluice.read.internal;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.query.Include;
import dev.sluice.query.Order;
import dev.sluice.query.internal.Term;
import dev.sluice.sql.Criteria;
import dev.sluice.table.StoreEnvironment;
import java.util.List;
import java.util.stream.Stream;

/** What the includes of one relation come to. */
public final class Includes {
  private Includes() {}

  /** Those that ask for a relation. */
  static List<Include<?>> of(Relation relation, List<Include<?>> includes) {
    return includes.stream()
        .filter(
            each -> each.relation().equals(relation.name()) || each.relation().equals(Include.ALL))
        .toList();
  }

  /** What is to be loaded from the related objects. */
  public static List<Include<?>> below(List<Include<?>> includes) {
    return includes.stream()
        .flatMap(each -> Stream.concat(each.nested().stream(), again(each)))
        .distinct()
        .toList();
  }

  /** Whether some related rows may be left out. */
  public static boolean leaveOut(List<Include<?>> includes) {
    return includes.stream().anyMatch(each -> !each.conditions().isEmpty() || each.limit() >= 0);
  }

  /** A null in a to-one relation must mean that there is no such row. */
  static void requireWhole(Relation relation, List<Include<?>> includes) {
    if (!relation.isToMany() && leaveOut(includes)) {
      throw new InvalidInputException(
          relation
              + " holds one object, so its include cannot have a condition or a limit. Put the condition on the query.");
    }
  }

  /** Which related rows are wanted, in the includes' order and then by key. */
  static Criteria criteria(
      StoreEnvironment environment, Relation relation, List<Include<?>> includes) {
    requireWhole(relation, includes);
    Criteria criteria = Criteria.of(environment, relation.target());
    for (Include<?> include : includes) {
      for (Condition<?> condition : include.conditions()) {
        criteria = criteria.and(Term.of(condition));
      }
      for (Order<?> step : include.order()) {
        // An include's ordering goes by name, whichever class it was named on.
        boolean own = ValueOutput.ownProperty(relation.target(), Term.of(step.field())) != null;
        criteria =
            criteria.thenBy(
                own ? new Order<>(Field.named(step.field().name()), step.descending()) : step);
      }
      criteria = include.limit() < 0 ? criteria : criteria.atMost(include.limit());
    }
    for (Property part : relation.target().key()) {
      criteria = criteria.thenBy(Field.named(part.name()).asc());
    }
    return criteria;
  }

  private static Stream<Include<?>> again(Include<?> include) {
    int depth = include.depth();
    return depth == 1
        ? Stream.empty()
        : Stream.of(
            new Include<>(
                include.relation(),
                include.nested(),
                include.order(),
                depth == Integer.MAX_VALUE ? depth : depth - 1,
                include.conditions(),
                include.limit()));
  }
}
