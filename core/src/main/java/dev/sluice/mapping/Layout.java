package dev.sluice.mapping;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where each member of a class lies in a row of values, and how to build an instance from one. */
final class Layout {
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

  /** Builds from stored values, taking members that are not stored from {@code original}. */
  Object build(@Nullable Object[] row, @Nullable Object original) {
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
