package dev.sluice.graph.internal;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sorts rows into batches of one table each, so that every row comes after those that it refers to.
 */
final class Waves {
  private Waves() {}

  /**
   * Rows refer to each other by the foreign keys in their {@code values}, as any relation of their
   * models declares them, and to those that they are {@code waiting} for.
   */
  static List<List<Held>> of(
      List<Held> rows, Function<Held, Object> values, Function<Held, Stream<Held>> waiting) {
    Map<Held, Set<Held>> needs = new LinkedHashMap<>();
    rows.forEach(
        row -> needs.put(row, waiting.apply(row).collect(Collectors.toCollection(HashSet::new))));
    rows.stream()
        .map(row -> row.model)
        .distinct()
        .flatMap(model -> model.relations().stream())
        .filter(relation -> relation.link().isEmpty())
        .forEach(relation -> addReferences(relation, values, needs));
    List<List<Held>> waves = new ArrayList<>();
    while (!needs.isEmpty()) {
      List<Held> ready =
          needs.entrySet().stream()
              .filter(row -> row.getValue().stream().noneMatch(needs::containsKey))
              .map(Map.Entry::getKey)
              .toList();
      if (ready.isEmpty()) {
        throw new InvalidInputException(
            "Some "
                + needs.keySet().iterator().next().model
                + " objects refer to each other in a ring, so none can be written first. Save once with one link of the ring left out.");
      }
      ready.forEach(needs::remove);
      waves.addAll(
          ready.stream()
              .collect(
                  Collectors.groupingBy(row -> row.model, LinkedHashMap::new, Collectors.toList()))
              .values());
    }
    return waves;
  }

  private static void addReferences(
      Relation relation, Function<Held, Object> values, Map<Held, Set<Held>> needs) {
    boolean up = relation.type() == Relation.Type.BELONGS_TO;
    Class<?> parentType = (up ? relation.target() : relation.owner()).type();
    Class<?> childType = (up ? relation.owner() : relation.target()).type();
    List<Property> key = up ? relation.targetKey() : relation.ownKey();
    List<Property> reference = up ? relation.ownKey() : relation.targetKey();
    Map<Object, Held> parents = new HashMap<>();
    needs.keySet().stream()
        .filter(
            row ->
                parentType.isInstance(values.apply(row))
                    && Keys.isWhole(Keys.values(key, values.apply(row))))
        .forEach(row -> parents.put(Keys.in(key, values.apply(row)), row));
    needs.forEach(
        (row, needed) -> {
          Held parent =
              childType.isInstance(values.apply(row))
                  ? parents.get(Keys.in(reference, values.apply(row)))
                  : null;
          if (parent != null && !parent.equals(row)) {
            needed.add(parent);
          }
        });
  }
}
