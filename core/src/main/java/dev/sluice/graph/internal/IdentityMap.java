package dev.sluice.graph.internal;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.Keys;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a unit of work holds, by instance and by key. Its user synchronizes. */
final class IdentityMap {
  private final Mappings mappings;
  private final Set<Held> all = new LinkedHashSet<>();

  /** Every copy that has stood for a row. */
  private final IdentityHashMap<Object, Held> byInstance = new IdentityHashMap<>();

  private final Map<Object, Held> byKey = new HashMap<>();

  IdentityMap(Mappings mappings) {
    this.mappings = mappings;
  }

  List<Held> all() {
    return List.copyOf(all);
  }

  boolean has(Held held) {
    return all.contains(held);
  }

  Model<?> modelOf(Class<?> type) {
    Model<?> model = mappings.model(type).root();
    if (model.key().isEmpty()) {
      throw new MappingException(
          model + " has no key, so a unit of work cannot tell its rows apart.");
    }
    return model;
  }

  /** The entry of an instance, or else of its key. */
  Optional<Held> find(Object object) {
    Model<?> model = modelOf(object.getClass());
    return Optional.ofNullable(byInstance.get(object))
        .filter(all::contains)
        .or(() -> Optional.ofNullable(byKey.get(keyOf(model, Keys.values(model.key(), object)))));
  }

  /**
   * Whether this is an earlier copy of a record, with other values than the one that is held now.
   */
  boolean isOutdated(Object object) {
    Held held = byInstance.get(object);
    return held != null
        && !Values.snapshot(held.model, object).equals(Values.snapshot(held.model, held.object));
  }

  Held require(Object object) {
    return find(object)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "That "
                        + object.getClass().getSimpleName()
                        + " is not in this unit of work. Find, attach or add it first."));
  }

  /** An alternate key can be changed in place, unseen, so it is searched for and not filed. */
  Optional<Held> find(Model<?> model, List<Property> key, @Nullable Object[] values) {
    if (!Keys.isWhole(values)) {
      return Optional.empty();
    } else if (key.equals(model.key())) {
      return Optional.ofNullable(byKey.get(keyOf(model, values)));
    }
    Object wanted = Keys.of(values);
    return all.stream()
        .filter(held -> held.model.equals(model) && wanted.equals(Keys.in(key, held.object)))
        .min(Comparator.comparing(held -> held.deleted));
  }

  Held add(Object object) {
    Held held = new Held(modelOf(object.getClass()), object);
    all.add(held);
    file(held, object);
    return held;
  }

  /**
   * Makes the held object equal to {@code wanted}: in place, or for a record by holding that
   * instead.
   */
  void become(Held held, Object wanted) {
    file(held, held.model.assign(held.object, wanted));
  }

  void file(Held held, Object object) {
    held.object = object;
    byInstance.put(object, held);
    if (!Values.isNew(held.model, object)) {
      byKey.put(keyOf(held.model, Keys.values(held.model.key(), object)), held);
    }
  }

  void remove(Held held) {
    all.remove(held);
    byInstance.remove(held.object);
    byKey.remove(
        keyOf(
            held.model,
            Keys.values(held.model.key(), Objects.requireNonNullElse(held.original, held.object))),
        held);
  }

  void clear() {
    all.clear();
    byInstance.clear();
    byKey.clear();
  }

  private static Object keyOf(Model<?> model, @Nullable Object[] values) {
    return List.of(model.table(), Keys.of(values));
  }
}
