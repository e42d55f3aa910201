package dev.sluice.graph.internal;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Relation;
import dev.sluice.table.Keys;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The children that one update has found missing from their parents. Any of them may yet turn up
 * under another parent, so one whose deletion would take more than its own row waits for the end of
 * the call.
 */
final class Drops {
  private record Dropped(Relation relation, Object child) {}

  private final Tables tables;
  private final Map<Object, Dropped> waiting = new LinkedHashMap<>();
  private final Set<Object> gone = new HashSet<>();

  Drops(Tables tables) {
    this.tables = tables;
  }

  /** The others go at once, which frees their unique values for those that replace them. */
  Mono<Long> drop(Relation relation, List<Object> children) {
    Model<?> target = relation.target();
    boolean ownsMore =
        target.relations().stream().anyMatch(below -> below.type() != Relation.Type.BELONGS_TO);
    if (relation.isOwned() && relation.isToMany() && ownsMore) {
      children.forEach(child -> waiting.put(keyOf(target, child), new Dropped(relation, child)));
      return Mono.empty();
    }
    if (target.version().isPresent()) {
      children.forEach(child -> gone.add(keyOf(target, child)));
    }
    return new TreeDelete(tables).drop(relation, children, Integer.MAX_VALUE);
  }

  /** Notes that a child has a parent after all. */
  void keep(Model<?> model, Object child) {
    if (!waiting.isEmpty()) {
      waiting.remove(keyOf(model, child));
    }
  }

  /** Whether it was this call that deleted a versioned row. */
  boolean hasDeleted(Model<?> model, Object child) {
    return gone.contains(keyOf(model, child));
  }

  Mono<Void> finish() {
    return Flux.defer(
            () ->
                Flux.fromIterable(
                    waiting.values().stream()
                        .collect(
                            Collectors.groupingBy(
                                Dropped::relation,
                                LinkedHashMap::new,
                                Collectors.mapping(Dropped::child, Collectors.toList())))
                        .entrySet()))
        .concatMap(
            group ->
                new TreeDelete(tables).drop(group.getKey(), group.getValue(), Integer.MAX_VALUE))
        .then();
  }

  private static Object keyOf(Model<?> model, Object child) {
    return List.of(model.table(), Keys.in(model.key(), child));
  }
}
