package dev.sluice.mapping.internal.model;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.members.Creator;
import dev.sluice.mapping.internal.members.Member;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where each member of a class lies in a row of values, and how to build an instance from one. */
public final class Layout implements Assembly {
  /** A member and its source: one property, an embedded layout, or neither if it is not stored. */
  record Slot(
      Member member, @Nullable Property property, @Nullable Layout embedded, boolean neverAbsent) {
    Slot(Member member, @Nullable Property property, @Nullable Layout embedded) {
      this(member, property, embedded, false);
    }

    /** By name, since the model of a hierarchy has properties of its own. */
    boolean holdsAny(List<Property> some) {
      for (Property each : some) {
        if (property != null && property.name().equals(each.name())) {
          return true;
        }
      }
      return embedded != null && Stream.of(embedded.slots).anyMatch(slot -> slot.holdsAny(some));
    }
  }

  private final Creator creator;
  private final Slot[] slots;

  private final int from;
  private final int to;

  /** A layout whose properties have the indexes {@code from} up to {@code to}. */
  Layout(Creator creator, List<Slot> slots, int from, int to) {
    this.creator = creator;
    this.slots = slots.toArray(Slot[]::new);
    this.from = from;
    this.to = to;
  }

  @Override
  public Object build(@Nullable Object[] row, @Nullable Object original) {
    @Nullable Object[] values = new Object[slots.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = value(i, row, original);
    }
    return creator.create(values);
  }

  /** Builds from stored values, and from values that are asked for by those members' names. */
  Object build(
      @Nullable Object[] row, Set<String> supplied, Function<String, @Nullable Object> others) {
    @Nullable Object[] values = new Object[slots.length];
    for (int i = 0; i < values.length; i++) {
      String name = slots[i].member.name();
      values[i] = supplied.contains(name) ? others.apply(name) : value(i, row, null);
    }
    return creator.create(values);
  }

  @Override
  public Layout layoutOf(Object object) {
    return this;
  }

  /** The member that holds the relation of that name, if the class has one. */
  public @Nullable Member relation(String name) {
    for (Member member : creator.relations()) {
      if (member.name().equals(name)) {
        return member;
      }
    }
    return null;
  }

  /** Whether a relation is still null in an object like this one that was read without it. */
  public boolean staysNull(Member relation, Object like) {
    // No relation is carried over, as a setter may point its children at the trial object.
    Map<String, @Nullable Object> none = new HashMap<>();
    creator.relations().forEach(each -> none.put(each.name(), null));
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
  public Object copy(Object original, Map<String, @Nullable Object> changed) {
    @Nullable Object[] values = new Object[slots.length];
    for (int i = 0; i < values.length; i++) {
      Member member = slots[i].member;
      Object value =
          changed.containsKey(member.name()) ? changed.get(member.name()) : member.get(original);
      Layout embedded = slots[i].embedded;
      values[i] =
          embedded == null || value == null || embedded.creator.isImmutable()
              ? value
              : embedded.copy(value, Map.of());
    }
    return creator.create(values);
  }

  /** Sets only the members that differ, so that a caller's references into the rest stay good. */
  public Object assign(Object held, Object wanted) {
    if (creator.isImmutable()) {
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

  /** As {@link #assign}, for some properties alone. The other values are not even converted. */
  public Object taking(Object held, Object wanted, List<Property> taken) {
    @Nullable Object[] values = new Object[slots.length];
    boolean changed = false;
    for (int i = 0; i < values.length; i++) {
      Slot slot = slots[i];
      Object present = slot.member.get(held);
      Object value = present;
      if (slot.holdsAny(taken)) {
        value = slot.member.get(wanted);
        if (value != null && present != null) {
          value =
              slot.embedded != null
                  ? slot.embedded.taking(present, value, taken)
                  : value.equals(present) ? present : value;
        }
        changed |= !isSameObject(present, value);
        if (!creator.isImmutable()) {
          slot.member.set(held, value);
        }
      }
      values[i] = value;
    }
    return changed && creator.isImmutable() ? creator.create(values) : held;
  }

  /** An embedded value like {@code wanted} that keeps as much of {@code held} as it can. */
  private Object merge(Object held, Object wanted) {
    if (!creator.isImmutable()) {
      return assign(held, wanted);
    }
    boolean changed = false;
    @Nullable Object[] values = new Object[slots.length];
    for (int i = 0; i < values.length; i++) {
      Object present = slots[i].member.get(held);
      values[i] = kept(slots[i], present, slots[i].member.get(wanted));
      changed |= !isSameObject(present, values[i]);
    }
    return changed ? creator.create(values) : held;
  }

  /** What a member is to hold: the value that it has, wherever that stands for the wanted one. */
  private static @Nullable Object kept(
      Slot slot, @Nullable Object present, @Nullable Object wanted) {
    if (present == null || wanted == null || isSameObject(present, wanted)) {
      return wanted;
    } else if (slot.embedded != null) {
      return slot.embedded.merge(present, wanted);
    }
    return slot.property != null && storesAlike(slot.property, present, wanted) ? present : wanted;
  }

  @SuppressWarnings("ReferenceEquality") // An equal list is not the one that a caller holds.
  private static boolean isSameObject(@Nullable Object one, @Nullable Object other) {
    return one == other;
  }

  private @Nullable Object value(int index, @Nullable Object[] row, @Nullable Object original) {
    Slot slot = slots[index];
    if (slot.property != null) {
      Object stored = row[slot.property.index()];
      // An object that was given with a null there, as for a key to be generated, may keep it.
      if (stored == null
          && slot.member.nonNull()
          && (original == null || slot.member.get(original) != null)) {
        throw new MappingException(
            "%s is declared non-null, but column %s was NULL. Declare it as nullable, or make the column NOT NULL."
                .formatted(slot.property, slot.property.column().name()));
      }
      return slot.property.load(stored);
    }
    Object carried = original == null ? null : slot.member.get(original);
    if (slot.embedded != null) {
      boolean mayBeNull =
          !(slot.member.nonNull() || slot.neverAbsent) || (original != null && carried == null);
      return mayBeNull && slot.embedded.isAbsent(row) ? null : slot.embedded.build(row, carried);
    }
    return original == null ? creator.nothingFor(index) : carried;
  }

  /** Whether two values of a property come to one stored value. One that has none differs. */
  private static boolean storesAlike(Property property, Object one, Object other) {
    try {
      return Objects.deepEquals(property.store(one), property.store(other));
    } catch (InvalidInputException unstorable) {
      return false;
    }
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
