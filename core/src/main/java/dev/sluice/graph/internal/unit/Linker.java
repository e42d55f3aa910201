package dev.sluice.graph.internal.unit;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.internal.members.Creator;
import dev.sluice.table.rows.Keys;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Links and unlinks held objects, keeping both directions in step. Its user synchronizes. */
final class Linker {
  /**
   * A row of a link table that is to be added or removed.
   *
   * @param differs whether the table is known to be otherwise, so that undoing it leaves no work
   */
  record Pending(
      Relation relation, HeldObject owner, HeldObject target, boolean added, boolean differs) {}

  /** By link table and by what each of its columns holds, so that both directions meet. */
  final Map<Object, Pending> pending = new LinkedHashMap<>();

  private final IdentityMap map;
  private final Map<HeldObject, List<Object>> pendingOf = new HashMap<>();

  /** The mutable objects whose lists may lack a change. */
  private final List<HeldObject> shown = new ArrayList<>();

  Linker(IdentityMap map) {
    this.map = map;
  }

  void change(Relation relation, HeldObject owner, HeldObject target, boolean linked) {
    apply(relation, owner, target, linked);
    catchUp();
  }

  /** Holds a new object, and links it to those in its relations. */
  HeldObject add(Object object, Function<Object, HeldObject> attach) {
    HeldObject held = map.add(object);
    linkRelated(held, attach);
    catchUp();
    return held;
  }

  /** Drops the link changes of an object that has left the unit, or been read again. */
  void forget(HeldObject held) {
    Stream.ofNullable(pendingOf.remove(held)).flatMap(List::stream).forEach(pending::remove);
  }

  /** Whether an object is to be deleted, by itself or with one that owns it. */
  boolean isGone(HeldObject held) {
    Set<HeldObject> met = new HashSet<>(Set.of(held));
    Deque<HeldObject> open = new ArrayDeque<>(met);
    for (HeldObject next; (next = open.poll()) != null; ) {
      if (next.deleted) {
        return true;
      }
      parents(next)
          .forEach(
              (relation, parent) -> {
                if (relation.isOwned() && met.add(parent)) {
                  open.add(parent);
                }
              });
    }
    return false;
  }

  /** The objects that have it as a child, by the relation in which they do. */
  Map<Relation, HeldObject> parents(HeldObject child) {
    Map<Relation, HeldObject> parents = new HashMap<>();
    for (Model<?> model : map.models()) {
      for (Relation relation : model.relations()) {
        if (relation.link().isEmpty()
            && relation.type() != Relation.Type.BELONGS_TO
            && relation.target().type().isInstance(child.object)) {
          referredTo(child, child.own(relation.targetKey()), model, relation.ownKey())
              .filter(parent -> relation.isIn(parent.object))
              .ifPresent(parent -> parents.put(relation, parent));
        }
      }
    }
    return parents;
  }

  /**
   * What a new object owns, or what has no key yet, is new too; the rest was read from the
   * database.
   */
  private void linkRelated(HeldObject held, Function<Object, HeldObject> attach) {
    Object object = held.object;
    for (Relation relation : held.model.relations()) {
      List<HeldObject> added = new ArrayList<>();
      List<HeldObject> targets = new ArrayList<>();
      for (Object target : Objects.requireNonNullElse(relation.get(object), List.of())) {
        Optional<HeldObject> known = known(relation, held, target);
        boolean isNew = relation.isOwned() || !Keys.isWholeIn(relation.target().key(), target);
        targets.add(known.orElseGet(() -> isNew ? map.add(target) : attach.apply(target)));
        if (known.isEmpty() && isNew) {
          added.add(targets.get(targets.size() - 1));
        }
      }
      targets.forEach(target -> apply(relation, held, target, true));
      added.forEach(target -> linkRelated(target, attach));
    }
  }

  /**
   * Part of a child's key may still have to come from its owner, so only the instance tells. One
   * record in the lists of two new owners is a row for each, as it is in a tree.
   */
  private Optional<HeldObject> known(Relation relation, HeldObject owner, Object target) {
    if (!relation.isOwned()) {
      return map.find(target);
    }
    return (Collections.disjoint(relation.targetKey(), relation.target().key())
            ? map.find(target)
            : map.findInstance(target))
        .filter(
            child -> {
              HeldObject.Awaited other = child.awaited.get(child.own(relation.targetKey()));
              return !child.isNew()
                  || !target.getClass().isRecord()
                  || other == null
                  || other.target().equals(owner);
            });
  }

  private void apply(Relation relation, HeldObject owner, HeldObject target, boolean linked) {
    if (!relation.target().type().isInstance(target.object)) {
      throw new InvalidInputException(
          relation
              + " holds "
              + relation.target()
              + " objects, not a "
              + target.object.getClass().getSimpleName()
              + ".");
    }
    Optional<Relation> mirror =
        target.model.relations().stream().filter(relation::mirrors).findFirst();
    switch (relation.type()) {
      case MANY_TO_MANY -> pair(relation, mirror, owner, target, linked);
      case BELONGS_TO ->
          refer(
              owner,
              owner.own(relation.ownKey()),
              Optional.of(relation),
              target,
              target.own(relation.targetKey()),
              mirror,
              linked);
      case HAS_MANY, HAS_ONE ->
          refer(
              target,
              target.own(relation.targetKey()),
              mirror,
              owner,
              owner.own(relation.ownKey()),
              Optional.of(relation),
              linked);
    }
  }

  private void pair(
      Relation relation,
      Optional<Relation> mirror,
      HeldObject owner,
      HeldObject target,
      boolean linked) {
    Relation.Link link = relation.link().orElseThrow();
    Object row =
        Map.of(
            link.model().table(),
            Map.of(link.from().get(0).name(), owner, link.to().get(0).name(), target));
    boolean loaded = isLoaded(relation, owner) && relation.canBeUnloaded(owner.object);
    boolean differs =
        (owner.isNew() || target.isNew())
            ? linked
            : (loaded && list(relation, owner).contains(target) != linked);
    pending.merge(
        row,
        new Pending(relation, owner, target, linked, differs && !pending.containsKey(row)),
        (earlier, later) -> earlier.added == linked ? earlier : earlier.differs ? null : later);
    Stream.of(owner, target)
        .forEach(end -> pendingOf.computeIfAbsent(end, none -> new ArrayList<>()).add(row));
    show(relation, owner, target, linked);
    mirror.ifPresent(back -> show(back, target, owner, linked));
  }

  private void refer(
      HeldObject child,
      List<Property> reference,
      Optional<Relation> up,
      HeldObject parent,
      List<Property> key,
      Optional<Relation> down,
      boolean linked) {
    Optional<HeldObject> former = referredTo(child, reference, parent.model, key);
    if (!linked
        && former.isEmpty()
        && Keys.loosely(Keys.values(key, parent.object))
            .equals(Keys.loosely(Keys.values(reference, child.object)))
        && !parent.isNew()) {
      // The caller says that they are related, and their keys differ at most in padding or case.
      former = Optional.of(parent);
    }
    if (!linked && !former.equals(Optional.of(parent))) {
      return;
    }
    if (linked && down.isPresent() && !down.get().isToMany()) {
      Stream.ofNullable(down.get().valueIn(parent.object))
          .flatMap(other -> map.find(other).stream())
          .filter(other -> !other.equals(child))
          .forEach(other -> refer(other, reference, up, parent, key, down, false));
    }
    @Nullable Object[] values = linked ? Keys.values(key, parent.object) : new Object[key.size()];
    boolean keeps =
        linked
            ? !parent.knows(key)
            : parent.isNew() && reference.get(0).declaredType().isPrimitive();
    Object changed =
        keeps || Keys.same(values, Keys.values(reference, child.object))
            ? child.object
            : child.with(child.object, reference, values);
    child.awaited.compute(
        reference,
        (same, old) ->
            linked && parent.isNew()
                ? new HeldObject.Awaited(parent, key, keeps ? null : Keys.of(values))
                : null);
    map.become(child, changed);
    former
        .filter(old -> !linked || !old.equals(parent))
        .ifPresent(old -> down.ifPresent(relation -> show(relation, old, child, false)));
    up.ifPresent(relation -> show(relation, child, parent, linked));
    down.filter(relation -> linked).ifPresent(relation -> show(relation, parent, child, true));
  }

  private Optional<HeldObject> referredTo(
      HeldObject child, List<Property> reference, Model<?> model, List<Property> key) {
    HeldObject.Awaited awaited = child.awaitedBy(reference);
    return awaited != null
        ? Optional.of(awaited.target())
        : map.find(model, key, Keys.values(reference, child.object));
  }

  /**
   * Adds or removes a target in a property. A list that was never loaded stays null, unless its
   * owner is new.
   */
  private void show(Relation relation, HeldObject owner, HeldObject target, boolean present) {
    if (!relation.isIn(owner.object) || owner.evicted) {
      return;
    } else if (!relation.isToMany()) {
      map.become(
          owner,
          owner.model.copy(
              owner.object,
              Collections.singletonMap(relation.name(), present ? target.object : null)));
    } else if (owner.isNew() || isLoaded(relation, owner)) {
      list(relation, owner).show(target, present);
      if (!Creator.isImmutable(owner.object.getClass())) {
        shown.add(owner);
      }
    }
  }

  private static boolean isLoaded(Relation relation, HeldObject owner) {
    return relation.valueIn(owner.object) != null || owner.lists.containsKey(relation);
  }

  private LoadedList list(Relation relation, HeldObject owner) {
    return owner
        .lists
        .computeIfAbsent(relation, first -> new LoadedList(relation, owner))
        .refreshed(map);
  }

  private void catchUp() {
    shown.forEach(map::current);
    shown.clear();
  }
}
