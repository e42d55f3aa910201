package dev.sluice.graph.internal.tree;

import static java.util.stream.Collectors.groupingBy;

import dev.sluice.error.InvalidInputException;
import dev.sluice.graph.internal.GraphTables;
import dev.sluice.graph.internal.plan.Changes;
import dev.sluice.graph.internal.plan.PlanWriter;
import dev.sluice.graph.internal.plan.Removals;
import dev.sluice.graph.internal.plan.RowChange;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.rows.Keys;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The children that one call has found missing from their parents. A later chunk may want any of
 * them under another parent, so their keys wait for the end of the call.
 */
final class DroppedChildren {
  /** About this many are then deleted together, in one order. */
  private static final int SLICE = 10_000;

  /**
   * @param trusted false if the parent's list may never have been loaded
   */
  record Dropped(Relation relation, Object child, int depth, boolean trusted) {}

  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Waiting(Relation relation, @Nullable Object[] key, int slice) {}

  private final GraphTables tables;
  private final Map<Object, Waiting> waiting = new LinkedHashMap<>();
  private final Set<Relation> relations = new HashSet<>();
  private final Set<Object> deletedEarly = new HashSet<>();

  /** The roots of earlier chunks, where a root can also be someone's child. */
  private final Set<Object> roots = new HashSet<>();

  DroppedChildren(GraphTables tables) {
    this.tables = tables;
  }

  static InvalidInputException perhapsNotLoaded(Relation relation) {
    return new InvalidInputException(
        relation
            + " lacks rows that are stored, but its class turns null into a list, so it may never have been loaded. Let it hold null, or remove those rows through their own store.");
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Refuses a new row that one of those keys would have matched with a deleted one. */
  void requireNotDeleted(RowChange row, List<List<Property>> keys) {
    if (!deletedEarly.isEmpty()
        && keys.stream()
            .anyMatch(
                key ->
                    row.knows(key)
                        && deletedEarly.contains(nearIdentity(row, key, row.wanted(key))))) {
      throw new InvalidInputException(
          "A "
              + row.model
              + " was dropped by an earlier chunk of roots, and had to be deleted to free a unique value. Give its new parent before its old one.");
    }
  }

  /** After a chunk has been written without its drops. */
  void postpone(TreeWalk walk) {
    for (RowChange row : walk.changes.rows()) {
      for (Relation relation : relations) {
        if (!row.isNew()
            && row.model.equals(relation.target().root())
            && row.isPlacedBy(relation.targetKey())) {
          waiting.remove(List.of(relation, Keys.of(row.stored(row.model.key()))));
        }
      }
    }
    int slice = waiting.size() / SLICE;
    for (Dropped drop : unplaced(walk)) {
      @Nullable Object[] key = Keys.values(drop.relation.target().key(), drop.child);
      relations.add(drop.relation);
      waiting.put(List.of(drop.relation, Keys.of(key)), new Waiting(drop.relation, key, slice));
    }
    noteRoots(walk);
  }

  /** Adds to a chunk's changes its own drops, and all that wait. */
  Mono<Void> dropWith(TreeWalk walk) {
    return drop(walk.changes, unplaced(walk), waiting.values());
  }

  /** After a chunk has been written with its drops. */
  void noteDeleted(TreeWalk walk) {
    waiting.clear();
    walk.changes.rows().stream()
        .filter(RowChange::isDeleted)
        .forEach(
            row ->
                row.model
                    .uniqueKeys()
                    .forEach(key -> deletedEarly.add(nearIdentity(row, key, row.stored(key)))));
    noteRoots(walk);
  }

  Mono<Void> finish() {
    return Flux.fromIterable(waiting.values())
        .bufferUntilChanged(Waiting::slice)
        .concatMap(
            slice -> {
              Changes changes = new Changes();
              return drop(changes, List.of(), slice)
                  .then(new PlanWriter(tables, false).write(changes));
            })
        .then();
  }

  private Mono<Void> drop(Changes changes, List<Dropped> own, Collection<Waiting> older) {
    Removals removals = new Removals(tables, changes, row -> roots.contains(identity(row)));
    return Flux.fromIterable(
            older.stream()
                .collect(groupingBy(Waiting::relation, LinkedHashMap::new, Collectors.toList()))
                .entrySet())
        .concatMap(
            group ->
                tables
                    .lookup(
                        group.getKey().target(),
                        group.getKey().target().key(),
                        group.getValue().stream().map(Waiting::key).toList())
                    .flatMapIterable(found -> found.stream().flatMap(List::stream).toList())
                    .map(child -> new Dropped(group.getKey(), child, 1, true)))
        .concatWith(Flux.fromIterable(own))
        .mapNotNull(drop -> removals.detach(drop.relation, drop.child, drop.depth).orElse(null))
        .collectList()
        .flatMap(owned -> removals.delete(owned, Integer.MAX_VALUE));
  }

  private static List<Dropped> unplaced(TreeWalk walk) {
    List<Dropped> unplaced =
        walk.dropped.stream()
            .filter(
                drop ->
                    !walk.changes
                        .of(drop.relation.target(), drop.child)
                        .isPlacedBy(drop.relation.targetKey()))
            .toList();
    unplaced.stream()
        .filter(drop -> !drop.trusted)
        .findAny()
        .ifPresent(
            drop -> {
              throw perhapsNotLoaded(drop.relation);
            });
    return unplaced;
  }

  private void noteRoots(TreeWalk walk) {
    walk.changes.rows().stream()
        .filter(
            row ->
                row.alwaysUpdated
                    && row.model.relations().stream()
                        .anyMatch(
                            relation ->
                                relation.isOwned() && relation.target().root().equals(row.model)))
        .forEach(row -> roots.add(identity(row)));
  }

  /** The database can no longer say which keys were a deleted row's, so any spelling counts. */
  private static Object nearIdentity(RowChange row, List<Property> key, @Nullable Object[] values) {
    return List.of(row.model, key.stream().map(Property::name).toList(), Keys.loosely(values));
  }

  private static Object identity(RowChange row) {
    return Changes.identity(row.model, row.stored(row.model.key()));
  }
}
