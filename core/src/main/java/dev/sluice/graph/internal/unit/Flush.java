package dev.sluice.graph.internal.unit;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.InvalidInputException;
import dev.sluice.graph.internal.GraphTables;
import dev.sluice.graph.internal.plan.Changes;
import dev.sluice.graph.internal.plan.PlanWriter;
import dev.sluice.graph.internal.plan.Removals;
import dev.sluice.graph.internal.plan.RowChange;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.rows.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * One attempt to save a unit of work. It works on copies, and touches the unit only in {@link
 * #apply}, after the commit, so that a failure loses nothing.
 */
final class Flush {
  /** Where no mapped key decides, these ranks suit a foreign key that only the database knows. */
  private static final int CLEARING = 0;

  private static final int INSERTING = 1;
  private static final int UPDATING = 2;
  private static final int DELETING = 3;

  /** A dirty object as it was when the attempt began. */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Planned(
      HeldObject held,
      @Nullable Object[] values,
      Map<List<Property>, HeldObject.Awaited> awaited) {}

  /** Two rows that a relation is to join: a parent and its child, or the ends of a link. */
  private record Joined(Relation relation, RowChange owner, RowChange target) {}

  private final IdentityMap map;
  private final Linker linker;
  private final Changes changes = new Changes();
  private final Map<HeldObject, RowChange> rows = new LinkedHashMap<>();
  private final Map<RowChange, Planned> planned = new HashMap<>();
  private final List<RowChange> deleted = new ArrayList<>();
  private final List<HeldObject> neverStored = new ArrayList<>();
  private final Map<Object, Linker.Pending> links;
  private final List<Joined> children = new ArrayList<>();
  private final List<Joined> newLinks = new ArrayList<>();

  Flush(IdentityMap map, Linker linker) {
    this.map = map;
    this.linker = linker;
    this.links = new LinkedHashMap<>(linker.pending);
    map.all().stream().filter(HeldObject::isDirty).forEach(this::plan);
    rows.forEach(
        (held, row) -> {
          if (!row.isDeleted()) {
            refer(held, row);
          }
        });
    links.values().stream()
        .filter(link -> !linker.isGone(link.owner()) && !linker.isGone(link.target()))
        .forEach(this::link);
  }

  Mono<Void> run(GraphTables tables) {
    return changes.rows().isEmpty() && newLinks.isEmpty()
        ? Mono.empty()
        : tables
            .environment()
            .connections()
            .atomic(
                remove(new Removals(tables, changes, any -> false), deleted)
                    .then(Mono.fromRunnable(this::joinSurvivors))
                    .then(new PlanWriter(tables, true).write(changes)))
            .then();
  }

  /** Takes over what is now stored, keeping whatever was changed again while the attempt ran. */
  void apply() {
    links.forEach(
        (row, link) -> {
          if (!linker.pending.remove(row, link)
              && !link.owner().evicted
              && !link.target().evicted) {
            linker.pending.putIfAbsent(
                row,
                new Linker.Pending(
                    link.relation(), link.owner(), link.target(), !link.added(), true));
          }
        });
    neverStored.forEach(map::remove);
    for (RowChange row : changes.rows()) {
      Planned plan = planned.get(row);
      Optional<HeldObject> found =
          plan != null
              ? Optional.of(plan.held)
              : row.isNew()
                  ? Optional.empty()
                  : map.find(row.model, row.model.key(), row.stored(row.model.key()));
      found.filter(held -> !held.evicted).ifPresent(held -> takeOver(held, row, plan));
    }
  }

  /**
   * Only the database knows that a held row goes with an owner that is not held. What was to become
   * that row's child then goes too, or is left free.
   */
  private Mono<Void> remove(Removals removals, List<RowChange> doomed) {
    return removals
        .delete(doomed.stream().filter(row -> !row.isNew()).toList(), Integer.MAX_VALUE)
        .then(
            Mono.defer(
                () -> {
                  List<RowChange> orphans = new ArrayList<>();
                  children.stream()
                      .filter(child -> !child.target.isDeleted() && goes(child.owner))
                      .forEach(
                          child -> {
                            if (child.relation.isOwned()) {
                              child.target.delete();
                              orphans.add(child.target);
                            } else {
                              child.target.clear(child.relation.targetKey());
                            }
                          });
                  return orphans.isEmpty() ? Mono.empty() : remove(removals, orphans);
                }));
  }

  private void joinSurvivors() {
    newLinks.stream()
        .filter(link -> !goes(link.owner) && !goes(link.target))
        .forEach(link -> changes.link(link.relation, link.owner, link.target, true));
    changes
        .withdrawNewAndDeleted()
        .forEach(row -> neverStored.add(requireNonNull(planned.get(row)).held));
  }

  private boolean goes(RowChange row) {
    RowChange found = row.isNew() ? null : changes.find(row.model, row.stored(row.model.key()));
    return row.isDeleted() || (found != null && found.isDeleted());
  }

  private void takeOver(HeldObject held, RowChange row, @Nullable Planned plan) {
    // A row needs no write if the only change to it was a parent that has gone.
    Object saved =
        row.saved() != null || plan == null || row.isNew() ? row.saved() : row.storedObject();
    if (plan != null) {
      plan.awaited.forEach(held.awaited::remove);
    }
    if (row.isDeleted()) {
      map.remove(held);
      linker.forget(held);
    } else if (saved != null) {
      List<Property> since =
          held.changedSince(plan != null ? plan.values : requireNonNull(held.stored));
      if (held.isNew() && held.knows(held.model.key())) {
        map.alias(held, held.model.key(), held.key());
      }
      held.stored = HeldObject.snapshot(held.model, saved);
      map.become(held, held.with(saved, since, Keys.values(since, held.object)));
    }
  }

  private void plan(HeldObject held) {
    @Nullable Object[] stored = held.stored;
    boolean gone = linker.isGone(held);
    if (stored == null && gone) {
      neverStored.add(held);
      return;
    } else if (!Keys.same(held.key(), Keys.values(held.model.key(), held.object))) {
      throw new InvalidInputException(
          "The key of a held " + held.model + " has changed. Use updateKey on its store instead.");
    }
    RowChange row =
        new RowChange(
            held.model,
            stored != null && gone
                ? held.model.build(stored, held.object)
                : held.model.copy(held.object, Map.of()));
    row.rank = INSERTING;
    if (stored != null) {
      List<Property> version = held.model.version().stream().toList();
      if (!row.storedAs(stored).knows(version)) {
        row.set(version, row.stored(version));
      }
      boolean clears =
          held.awaited.isEmpty()
              && held.changedSince(stored).stream()
                  .allMatch(property -> property.storedIn(held.object) == null);
      row.rank = gone ? DELETING : clears ? CLEARING : UPDATING;
    }
    rows.put(held, changes.add(row));
    planned.put(
        row,
        new Planned(held, HeldObject.snapshot(held.model, held.object), Map.copyOf(held.awaited)));
    if (gone) {
      row.delete();
      deleted.add(row);
    }
  }

  /**
   * A parent that has been evicted is no longer waited for. One that goes leaves its child free.
   */
  private void refer(HeldObject held, RowChange row) {
    for (List<Property> reference : held.awaited.keySet()) {
      HeldObject.Awaited awaited = held.awaitedBy(reference);
      if (awaited != null && !awaited.target().evicted && !linker.isGone(awaited.target())) {
        row.refer(reference, rowOf(awaited.target()), awaited.key());
      }
    }
    linker
        .parents(held)
        .forEach(
            (relation, parent) -> {
              if (linker.isGone(parent)) {
                row.clear(relation.targetKey());
              } else if (!parent.evicted) {
                children.add(new Joined(relation, rowOf(parent), row));
                changes.heed(relation);
              }
            });
  }

  private void link(Linker.Pending link) {
    Relation relation = link.relation();
    if (link.added()) {
      newLinks.add(new Joined(relation, rowOf(link.owner()), rowOf(link.target())));
    } else if (!link.owner().isNew() && !link.target().isNew()) {
      changes.unlink(
          relation,
          Stream.of(link.owner().key(), link.target().key()).flatMap(Stream::of).toArray());
    }
  }

  private RowChange rowOf(HeldObject held) {
    return Objects.requireNonNullElseGet(
        rows.get(held), () -> RowChange.of(held.model, held.object));
  }
}
