package dev.sluice.mapping;

import dev.sluice.mapping.internal.Member;
import dev.sluice.mapping.internal.Members;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where each member of a class lies in a row of values, and how to build an instance from one. */
final class Layout implements Assembly {
  /** A member and its source: one property, an embedded layout, or neither if it is not stored. */
  record Slot(Member member, @Nullable Property property, @Nullable Layout embedded) {}

  private final boolean isRecord;
  private final MethodHandle constructor;
  private final Slot[] slots;
  private final int from;
  private final int to;

  /** A layout whose properties have the indexes {@code from} up to {@code to}. */
  Layout(Class<?> type, List<Slot> slots, int from, int to) {
    this.isRecord = type.isRecord();
    this.constructor = Members.constructor(type);
    this.slots = slots.toArray(Slot[]::new);
    this.from = from;
    this.to = to;
  }

  @Override
  public Object build(@Nullable Object[] row, @Nullable Object original) {
    if (isRecord) {
      @Nullable Object[] arguments = new Object[slots.length];
      for (int i = 0; i < arguments.length; i++) {
        arguments[i] = value(slots[i], row, original);
      }
      return Members.call(constructor, arguments);
    }
    Object built = Members.call(constructor, new Object[0]);
    for (Slot slot : slots) {
      if (original != null || slot.property != null || slot.embedded != null) {
        slot.member.set(built, value(slot, row, original));
      }
    }
    return built;
  }

  @Override
  public Layout layoutOf(Object object) {
    return this;
  }

  @Nullable Member member(String name) {
    for (Slot slot : slots) {
      if (slot.member.name().equals(name)) {
        return slot.member;
      }
    }
    return null;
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
    if (isRecord) {
      return Members.call(constructor, values);
    }
    Object copy = Members.call(constructor, new Object[0]);
    IntStream.range(0, values.length).forEach(i -> slots[i].member.set(copy, values[i]));
    return copy;
  }

  Object assign(Object held, Object wanted) {
    if (isRecord) {
      return wanted;
    }
    Stream.of(slots).forEach(slot -> slot.member.set(held, slot.member.get(wanted)));
    return held;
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
