package dev.sluice.graph.internal.unit;

import static java.util.Objects.requireNonNull;

import dev.sluice.mapping.Relation;
import dev.sluice.mapping.internal.members.Creator;
import dev.sluice.read.internal.PartialLists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The list in one relation of a held object, indexed so that a link costs the same however long it
 * is. A mutable object's list is changed in place. A record gets a new one when it is next asked
 * for.
 */
final class LoadedList {
  private final Relation relation;
  private final HeldObject owner;

  /** Each element, under its entry if it is held. */
  private final Map<Object, Object> elements = new LinkedHashMap<>();

  private @Nullable Object indexed;
  private boolean behind;

  LoadedList(Relation relation, HeldObject owner) {
    this.relation = relation;
    this.owner = owner;
  }

  /** Reads the property again if its caller has replaced or resized the list. */
  LoadedList refreshed(IdentityMap map) {
    Object value = relation.valueIn(owner.object);
    Collection<?> list = value == null ? List.of() : (Collection<?>) value;
    if (!behind && (value != indexed || list.size() != elements.size())) {
      indexed = value;
      elements.clear();
      for (Object element : list) {
        Object key = map.find(element).<Object>map(held -> held).orElseGet(Object::new);
        elements.put(elements.containsKey(key) ? new Object() : key, element);
      }
    }
    return this;
  }

  boolean contains(HeldObject target) {
    return elements.containsKey(target);
  }

  void show(HeldObject target, boolean present) {
    Object former = present ? elements.put(target, target.object) : elements.remove(target);
    Collection<Object> list = editable();
    if (former == (present ? target.object : null)) {
      return;
    } else if (list == null || behind || (present && former != null)) {
      behind = true;
    } else if (present) {
      list.add(target.object);
    } else {
      list.removeIf(element -> element == former);
    }
  }

  /** Puts the elements into the owner's property, if that lacks some change. */
  void catchUp(IdentityMap map) {
    if (behind) {
      behind = false;
      Collection<Object> list = editable();
      if (list == null) {
        map.become(
            owner,
            owner.model.copy(
                owner.object,
                Map.of(
                    relation.name(),
                    requireNonNull(
                        PartialLists.holdingLike(
                            relation, owner.object, List.copyOf(elements.values()))))));
        indexed = relation.valueIn(owner.object);
      } else {
        list.clear();
        list.addAll(elements.values());
      }
    }
  }

  /** A getter may give a copy or a view, which is then another list each time. */
  @SuppressWarnings("unchecked") // Only objects of the relation's class are put into it.
  private @Nullable Collection<Object> editable() {
    return !Creator.isImmutable(owner.object.getClass())
            && (indexed instanceof ArrayList<?> || indexed instanceof HashSet<?>)
            && relation.valueIn(owner.object) == indexed
        ? (Collection<Object>) indexed
        : null;
  }
}
