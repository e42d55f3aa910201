package dev.sluice.graph.internal.unit;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.graph.internal.plan.Changes;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.rows.Keys;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a unit of work holds, by instance and by key. Its user synchronizes. */
final class IdentityMap {
  private final Mappings mappings;
  private final Set<HeldObject> all = new LinkedHashSet<>();

  /** Every copy that has stood for a row. */
  private final IdentityHashMap<Object, HeldObject> byInstance = new IdentityHashMap<>();

  private final Map<Object, HeldObject> byKey = new HashMap<>();
  private final Map<Model<?>, Set<HeldObject>> byModel = new HashMap<>();

  /** Where an alternate key was last seen. It can be changed in place, so this is only a hint. */
  private final Map<Object, HeldObject> byAlternateKey = new HashMap<>();

  /** Other spellings of a primary key, which the database has matched with it. */
  private final Map<Object, HeldObject> byAlias = new HashMap<>();

  IdentityMap(Mappings mappings) {
    this.mappings = mappings;
  }

  List<HeldObject> all() {
    return List.copyOf(all);
  }

  /** The models of all that it has held. */
  Set<Model<?>> models() {
    return byModel.keySet();
  }

  Model<?> modelOf(Class<?> type) {
    Model<?> model = mappings.model(type).root();
    if (model.key().isEmpty()) {
      throw new MappingException(
          model + " has no key, so a unit of work cannot tell its rows apart.");
    }
    return model;
  }

  Optional<HeldObject> findInstance(Object object) {
    return Optional.ofNullable(byInstance.get(object)).filter(held -> !held.evicted);
  }

  /** The entry of an instance, or else of its key. */
  Optional<HeldObject> find(Object object) {
    Model<?> model = modelOf(object.getClass());
    return findInstance(object)
        .or(() -> find(model, model.key(), Keys.values(model.key(), object)));
  }

  /**
   * Whether this is an earlier copy of a record, with other values than the one that is held now.
   */
  boolean isOutdated(Object object) {
    HeldObject held = byInstance.get(object);
    return held != null && !Keys.same(held.model.stored(object), held.model.stored(held.object));
  }

  HeldObject require(Object object) {
    return find(object)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "That "
                        + object.getClass().getSimpleName()
                        + " is not in this unit of work. Find, attach or add it first."));
  }

  Optional<HeldObject> find(Model<?> model, List<Property> key, @Nullable Object[] values) {
    if (!Keys.isWhole(values)) {
      return Optional.empty();
    } else if (key.equals(model.key())) {
      Object identity = Changes.identity(model, values);
      return Optional.ofNullable(byKey.getOrDefault(identity, byAlias.get(identity)))
          .filter(held -> !held.evicted);
    }
    Object wanted = List.of(key, Keys.of(values));
    Function<HeldObject, Object> valueOf = held -> List.of(key, Keys.in(key, held.object));
    Predicate<HeldObject> matches = held -> !held.evicted && wanted.equals(valueOf.apply(held));
    HeldObject hint = byAlternateKey.get(wanted);
    if (hint == null || hint.deleted || !matches.test(hint)) {
      byModel.getOrDefault(model, Set.of()).stream()
          .sorted(Comparator.comparing(held -> !held.deleted))
          .forEach(held -> byAlternateKey.put(valueOf.apply(held), held));
    }
    return Optional.ofNullable(byAlternateKey.get(wanted)).filter(matches);
  }

  /** Notes that the database takes those values for a held object's key. */
  void alias(HeldObject held, List<Property> key, @Nullable Object[] values) {
    if (held.own(key).equals(held.model.key())
        && Stream.of(values).anyMatch(String.class::isInstance)) {
      byAlias.put(Changes.identity(held.model, values), held);
    }
  }

  HeldObject add(Object object) {
    HeldObject held = new HeldObject(modelOf(object.getClass()), object);
    all.add(held);
    byModel.computeIfAbsent(held.model, first -> new LinkedHashSet<>()).add(held);
    file(held, object);
    return held;
  }

  /** The held object, with every link shown in its lists. */
  Object current(HeldObject held) {
    held.lists.values().forEach(list -> list.catchUp(this));
    return held.object;
  }

  /**
   * Makes the held object equal to {@code wanted}: in place, or for a record by holding that
   * instead.
   */
  void become(HeldObject held, Object wanted) {
    file(held, held.model.assign(held.object, wanted));
  }

  void remove(HeldObject held) {
    held.evicted = true;
    all.remove(held);
    requireNonNull(byModel.get(held.model)).remove(held);
    byInstance.remove(held.object, held);
    byKey.remove(held.filedAs, held);
  }

  void clear() {
    all().forEach(this::remove);
    byInstance.clear();
    byAlternateKey.clear();
    byAlias.clear();
  }

  /** A key that waits for another object's is no key yet, whatever stands in its place. */
  private void file(HeldObject held, Object object) {
    held.object = object;
    byInstance.put(object, held);
    byKey.remove(held.filedAs, held);
    if (!held.isNew() || held.knows(held.model.key())) {
      held.filedAs = Changes.identity(held.model, held.key());
      byKey.putIfAbsent(held.filedAs, held);
    }
  }
}
