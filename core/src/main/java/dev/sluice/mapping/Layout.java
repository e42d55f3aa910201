package dev.sluice.mapping;

import dev.sluice.mapping.internal.Member;
import dev.sluice.mapping.internal.Members;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where each member of a class lies in a row of values, and how to build an instance from one. */
final class Layout implements Assembly {
  /** A member and its source: one property, an embedded layout, or neither if it is not stored. */
  record Slot(
      Member member, @Nullable Property property, @Nullable Layout embedded, boolean isRelation) {
    Slot(Member member, @Nullable Property property, @Nullable Layout embedded) {
      this(member, property, embedded, false);
    }
  }

  private final boolean isRecord;
  private final MethodHandle constructor;
  private final Slot[] slots;
  private final Unloaded[] relations;
  private final int from;
  private final int to;

  /** A layout whose properties have the indexes {@code from} up to {@code to}. */
  Layout(Class<?> type, List<Slot> slots, int from, int to) {
    this.isRecord = type.isRecord();
    this.constructor = Members.constructor(type);
    this.slots = slots.toArray(Slot[]::new);
    this.relations =
        IntStream.range(0, slots.size())
            .filter(i -> slots.get(i).isRelation)
            .mapToObj(i -> new Unloaded(i, slots.get(i).member))
            .toArray(Unloaded[]::new);
    this.from = from;
    this.to = to;
  }

  @Override
  public Object build(@Nullable Object[] row, @Nullable Object original) {
    if (isRecord || original != null) {
      @Nullable Object[] values = new Object[slots.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = value(slots[i], row, original);
      }
      return of(values);
    }
    Object built = Members.call(constructor, new Object[0]);
    for (Unloaded relation : relations) {
      relation.clear(built);
    }
    for (Slot slot : slots) {
      if (slot.property != null || slot.embedded != null) {
        slot.member.set(built, value(slot, row, null));
      }
    }
    return built;
  }

  @Override
  public Layout layoutOf(Object object) {
    return this;
  }

  /** The member that holds the relation of that name, if the class has one. */
  @Nullable Member relation(String name) {
    for (Unloaded relation : relations) {
      Member member = slots[relation.position()].member;
      if (member.name().equals(name)) {
        return member;
      }
    }
    return null;
  }

  /** Whether a relation is still null in an object like this one that was read without it. */
  boolean staysNull(Member relation, Object like) {
    // No relation is carried over, as a setter may point its children at the trial object.
    Map<String, @Nullable Object> none = new HashMap<>();
    for (Unloaded each : relations) {
      none.put(slots[each.position()].member.name(), null);
    }
    try {
      Object trial = copy(like, none);
      relation.touch(trial);
      return relation.get(trial) == null;
    } catch (RuntimeException refusal) {
      return false;
    }
  }

  /**
   * A copy in which some members have other values. In a mutable class, embedded values are copied
   * too.
   */
  Object copy(Object original, Map<String, @Nullable Object> changed) {
    @Nullable Object[] values = new Object[slots.length];
    for (int i = 0; i < values.length; i++) {
      Member member = slots[i].member;
      Object value =
          changed.containsKey(member.name()) ? changed.get(member.name()) : member.get(original);
      Layout embedded = slots[i].embedded;
      values[i] =
          embedded == null || value == null || embedded.isRecord
              ? value
              : embedded.copy(value, Map.of());
    }
    return of(values);
  }

  /** Sets only the members that differ, so that a caller's references into the rest stay good. */
  Object assign(Object held, Object wanted) {
    if (isRecord) {
      return wanted;
    }
    for (Slot slot : slots) {
      Object present = slot.member.get(held);
      Object value = kept(slot, present, slot.member.get(wanted));
      // A getter may give a copy of an embedded value, and then it was the copy that changed.
      if (!isSameObject(present, value)
          || (slot.embedded != null
              && value != null
              && !isSameObject(value, slot.member.get(held)))) {
        slot.member.set(held, value);
      }
    }
    return held;
  }

  /** An embedded value like {@code wanted} that keeps as much of {@code held} as it can. */
  private Object merge(Object held, Object wanted) {
    if (!isRecord) {
      return assign(held, wanted);
    }
    boolean changed = false;
    @Nullable Object[] values = new Object[slots.length];
    for (int i = 0; i < values.length; i++) {
      Object present = slots[i].member.get(held);
      values[i] = kept(slots[i], present, slots[i].member.get(wanted));
      changed |= !isSameObject(present, values[i]);
    }
    return changed ? of(values) : held;
  }

  /** What a member is to hold: the value that it has, wherever that stands for the wanted one. */
  private static @Nullable Object kept(
      Slot slot, @Nullable Object present, @Nullable Object wanted) {
    if (present == null || wanted == null || isSameObject(present, wanted)) {
      return wanted;
    } else if (slot.embedded != null) {
      return slot.embedded.merge(present, wanted);
    }
    return slot.property != null && slot.property.storesAlike(present, wanted) ? present : wanted;
  }

  @SuppressWarnings("ReferenceEquality") // An equal list is not the one that a caller holds.
  private static boolean isSameObject(@Nullable Object one, @Nullable Object other) {
    return one == other;
  }

  /** An object from the value of each member. */
  private Object of(@Nullable Object[] values) {
    if (isRecord) {
      return relations.length == 0
          ? Members.call(constructor, values)
          : Unloaded.record(constructor, values, relations);
    }
    Object built = Members.call(constructor, new Object[0]);
    for (Unloaded relation : relations) {
      if (values[relation.position()] == null) {
        relation.clear(built);
      }
    }
    for (int i = 0; i < values.length; i++) {
      if (values[i] != null || !slots[i].isRelation) {
        slots[i].member.set(built, values[i]);
      }
    }
    return built;
  }

  private static @Nullable Object value(
      Slot slot, @Nullable Object[] row, @Nullable Object original) {
    if (slot.property != null) {
      return slot.property.load(row[slot.property.index()]);
    }
    Object carried = original == null ? null : slot.member.get(original);
    if (slot.embedded != null) {
      return slot.embedded.isAbsent(row) ? null : slot.embedded.build(row, carried);
    }
    Class<?> type = slot.member.type();
    return carried == null && type.isPrimitive()
        ? Array.get(Array.newInstance(type, 1), 0)
        : carried;
  }

  private boolean isAbsent(@Nullable Object[] row) {
    for (int i = from; i < to; i++) {
      if (row[i] != null) {
        return false;
      }
    }
    return true;
  }
}
