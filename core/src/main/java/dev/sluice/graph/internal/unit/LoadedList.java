package dev.sluice.graph.internal.unit;

import dev.sluice.mapping.Relation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The list in one relation of a held object, indexed so that a link costs the same however long it
 * is. A mutable object's list is changed in place. A record gets a new one when it is next asked
 * for.
 */
final class LoadedList {
  private final Relation relation;
  private final Held owner;

  /** Each element, under its entry if it is held. */
  private final Map<Object, Object> elements = new LinkedHashMap<>();

  private @Nullable Object indexed;
  private boolean behind;

  LoadedList(Relation relation, Held owner) {
    this.relation = relation;
    this.owner = owner;
  }

  /** Reads the property again if its caller has replaced or resized the list. */
  LoadedList refreshed(IdentityMap map) {
    Object value = relation.valueIn(owner.object);
    List<?> list = value == null ? List.of() : (List<?>) value;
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

  boolean contains(Held target) {
    return elements.containsKey(target);
  }

  void show(Held target, boolean present) {
    Object former = present ? elements.put(target, target.object) : elements.remove(target);
    List<Object> list = editable();
    if (former == (present ? target.object : null)) {
      return;
    } else if (list == null || behind || (present && former != null)) {
      behind = true;
    } else if (present) {
      list.add(target.object);
    } else {
      IntStream.range(0, list.size())
          .filter(i -> list.get(i) == former)
          .findFirst()
          .ifPresent(list::remove);
    }
  }

  /** Puts the elements into the owner's property, if that lacks some change. */
  void catchUp(IdentityMap map) {
    if (behind) {
      behind = false;
      List<Object> list = editable();
      if (list == null) {
        map.become(
            owner,
            owner.model.copy(
                owner.object, Map.of(relation.name(), new ArrayList<>(elements.values()))));
        indexed = relation.valueIn(owner.object);
      } else {
        list.clear();
        list.addAll(elements.values());
      }
    }
  }

  /** A getter may give a copy or a view, which is then another list each time. */
  @SuppressWarnings("unchecked") // Only objects of the relation's class are put into it.
  private @Nullable List<Object> editable() {
    return !owner.object.getClass().isRecord()
            && indexed instanceof ArrayList<?> list
            && relation.valueIn(owner.object) == list
        ? (List<Object>) list
        : null;
  }
}
