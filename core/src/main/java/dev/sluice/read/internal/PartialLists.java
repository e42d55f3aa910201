package dev.sluice.read.internal;

import static java.util.stream.Collectors.toSet;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.rows.Keys;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the lists that were loaded with a condition or a limit, so that a write does not take
 * them for whole. A list is known by its identity and by that of each object in it, as people edit
 * copies. Nothing is kept alive by being known here.
 */
public final class PartialLists {
  private static final ReferenceQueue<Object> GONE = new ReferenceQueue<>();

  /** The keys of the rows that were loaded. */
  private static final Map<Mark, Set<Object>> SHOWN = new ConcurrentHashMap<>();

  private PartialLists() {}

  /** Notes that a list holds only some of the objects of the owner with that key. */
  static void mark(Relation relation, @Nullable Object[] ownerKey, Collection<?> list) {
    for (Reference<?> gone; (gone = GONE.poll()) != null; ) {
      SHOWN.remove((Mark) gone);
    }
    Set<Object> keys = keysOf(relation, list);
    Object place = place(relation, ownerKey);
    SHOWN.put(new Mark(list, relation.name(), GONE), keys);
    list.forEach(each -> SHOWN.put(new Mark(each, place, GONE), keys));
  }

  /** What tells related objects apart: their key, or in a many-to-many what a link refers to. */
  public static Set<Object> keysOf(Relation relation, Collection<?> objects) {
    List<Property> key =
        relation.link().isPresent() ? relation.targetKey() : relation.target().key();
    return objects.stream().map(each -> Keys.in(key, each)).collect(toSet());
  }

  /** The value of a relation that holds only some of an owner's objects. */
  public static @Nullable Object holdingSome(Relation relation, Object owner, List<?> objects) {
    Object held = relation.holding(objects);
    if (held instanceof Collection<?> list) {
      mark(relation, Keys.values(relation.ownKey(), owner), list);
    }
    return held;
  }

  /**
   * The value of a relation that holds these objects, and is partial if the owner's own list is.
   */
  public static @Nullable Object holdingLike(Relation relation, Object owner, List<?> objects) {
    return shown(relation, owner).isPresent()
        ? holdingSome(relation, owner, objects)
        : relation.holding(objects);
  }

  /** If an owner's list is partial, the keys of the rows that were loaded into it. */
  public static Optional<Set<Object>> shown(Relation relation, Object owner) {
    if (SHOWN.isEmpty()
        || !relation.isToMany()
        || !(relation.valueIn(owner) instanceof Collection<?> list)) {
      return Optional.empty();
    }
    Object place = place(relation, Keys.values(relation.ownKey(), owner));
    return Stream.concat(
            Stream.of(new Mark(list, relation.name(), null)),
            list.stream().map(each -> new Mark(each, place, null)))
        .map(SHOWN::get)
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** An empty list is known only by its identity, which a class that copies it would lose. */
  public static void requireKept(Relation relation, Object owner, @Nullable Object list) {
    if (!isSame(relation.valueIn(owner), list) && relation.canBeUnloaded(owner)) {
      throw new MappingException(
          relation
              + " is copied by its class, so a part of it could later pass for the whole, and the rest be deleted. Let the class keep the list that it is given, or read into a projection.");
    }
  }

  private static Object place(Relation relation, @Nullable Object[] ownerKey) {
    return List.of(relation.name(), Keys.of(ownerKey));
  }

  @SuppressWarnings("ReferenceEquality") // An equal object may have been loaded whole.
  private static boolean isSame(@Nullable Object one, @Nullable Object other) {
    return one == other;
  }

  /** One object, in one place. */
  private static final class Mark extends WeakReference<Object> {
    private final Object place;
    private final int hash;

    Mark(Object object, Object place, @Nullable ReferenceQueue<Object> queue) {
      super(object, queue);
      this.place = place;
      this.hash = 31 * System.identityHashCode(object) + place.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other
          || (other instanceof Mark mark
              && get() != null
              && isSame(get(), mark.get())
              && place.equals(mark.place));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
