package dev.sluice.graph.internal;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.Keys;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Links and unlinks held objects, keeping both directions in step. Its user synchronizes. */
final class Linker {
  /** A row of a link table that is to be added or removed. */
  record Pending(Relation relation, Held owner, Held target, boolean added) {}

  private final IdentityMap map;

  /** By link table and by what each of its columns holds, so that both directions meet. */
  final Map<Object, Pending> pending = new LinkedHashMap<>();

  Linker(IdentityMap map) {
    this.map = map;
  }

  void change(Relation relation, Held owner, Held target, boolean linked) {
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

  /** Drops what waits for an object that has left the unit. */
  void forget(Held held) {
    pending.values().removeIf(link -> link.owner.equals(held) || link.target.equals(held));
    if (held.isNew()) {
      map.all()
          .forEach(
              other -> other.awaited.values().removeIf(awaited -> awaited.target().equals(held)));
    }
  }

  private void pair(
      Relation relation, Optional<Relation> mirror, Held owner, Held target, boolean linked) {
    Relation.Link link = relation.link().orElseThrow();
    List<Object> loaded = relation.get(owner.object);
    if (loaded != null
        && !owner.isNew()
        && loaded.stream().anyMatch(each -> is(each, target)) == linked) {
      return;
    }
    Object row =
        Map.of(
            link.model().table(),
            Map.of(link.from().get(0).name(), owner, link.to().get(0).name(), target));
    pending.merge(
        row,
        new Pending(relation, owner, target, linked),
        (earlier, later) ->
            earlier.added == linked
                ? earlier
                : linked && (loaded == null || owner.isNew()) ? later : null);
    show(relation, owner, target, linked);
    mirror.ifPresent(back -> show(back, target, owner, linked));
  }

  private void refer(
      Held child,
      List<Property> reference,
      Optional<Relation> up,
      Held parent,
      List<Property> key,
      Optional<Relation> down,
      boolean linked) {
    Held.Awaited awaited = child.awaited.get(reference);
    Optional<Held> former =
        awaited != null
            ? Optional.of(awaited.target())
            : map.find(parent.model, key, Keys.values(reference, child.object));
    if (!linked && !former.equals(Optional.of(parent))) {
      return;
    }
    if (linked && down.isPresent() && !down.get().isToMany()) {
      Stream.ofNullable(down.get().get(parent.object))
          .flatMap(List::stream)
          .flatMap(other -> map.find(other).stream())
          .filter(other -> !other.equals(child))
          .forEach(other -> refer(other, reference, up, parent, key, down, false));
    }
    @Nullable Object[] values = linked ? Keys.values(key, parent.object) : new Object[key.size()];
    boolean waits = linked && !Keys.isWhole(values);
    if (!waits && (linked || awaited == null || !reference.get(0).declaredType().isPrimitive())) {
      map.become(child, Values.with(child.model, child.object, reference, values));
    }
    child.awaited.compute(reference, (same, old) -> waits ? new Held.Awaited(parent, key) : null);
    down.ifPresent(relation -> former.ifPresent(old -> show(relation, old, child, false)));
    up.ifPresent(relation -> show(relation, child, parent, linked));
    down.filter(relation -> linked).ifPresent(relation -> show(relation, parent, child, true));
  }

  /**
   * Adds or removes a target in a property. A list that was never loaded stays null, unless its
   * owner is new.
   */
  private void show(Relation relation, Held owner, Held target, boolean present) {
    List<Object> loaded = relation.get(owner.object);
    if (!relation.isIn(owner.object) || (loaded == null && relation.isToMany() && !owner.isNew())) {
      return;
    }
    List<Object> targets =
        new ArrayList<>(loaded == null || !relation.isToMany() ? List.of() : loaded);
    targets.removeIf(each -> is(each, target));
    if (present) {
      targets.add(target.object);
    }
    map.become(
        owner,
        owner.model.copy(
            owner.object, Collections.singletonMap(relation.name(), relation.holding(targets))));
  }

  private boolean is(Object object, Held held) {
    return map.find(object).equals(Optional.of(held));
  }
}
