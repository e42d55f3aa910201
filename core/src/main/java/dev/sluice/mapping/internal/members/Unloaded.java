package dev.sluice.mapping.internal.members;

import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one relation of a class holds while it is not loaded. That is null, unless the class throws
 * on null, which only trying can show; a list is then empty.
 */
final class Unloaded {
  private final int position;
  private final Member member;
  private volatile boolean refusesNull;
  private volatile boolean tookNull;

  /** The relation is the member at that position among the values that make its object. */
  Unloaded(int position, Member member) {
    this.position = position;
    this.member = member;
  }

  /** Builds an object, in which each relation that is null among the arguments is not loaded. */
  static Object construct(
      MethodHandle constructor, @Nullable Object[] arguments, Unloaded[] relations) {
    try {
      return constructOnce(constructor, arguments, relations);
    } catch (RuntimeException refusal) {
      return learn(constructor, arguments, relations, refusal);
    }
  }

  /** Takes away whatever the constructor of a mutable object put in the relation. */
  void clear(Object fresh) {
    Object initial = null;
    if (!refusesNull) {
      try {
        initial = member.get(fresh);
        if (initial != null) {
          member.set(fresh, null);
          member.get(fresh);
        }
        return;
      } catch (RuntimeException refusal) {
        refusesNull = true;
      }
    }
    if (isList() || initial != null) {
      member.set(fresh, isList() ? empty() : initial);
    }
  }

  int position() {
    return position;
  }

  private boolean isList() {
    return Containers.isOne(member.type());
  }

  private Object empty() {
    return Containers.of(member.type(), List.of());
  }

  private static Object constructOnce(
      MethodHandle constructor, @Nullable Object[] arguments, Unloaded[] relations) {
    for (Unloaded relation : relations) {
      if (relation.refusesNull && arguments[relation.position] == null) {
        arguments[relation.position] = relation.empty();
      }
    }
    Object built = Creator.call(constructor, arguments);
    for (Unloaded relation : relations) {
      // An accessor that copies its list throws where the constructor did not.
      if (!relation.tookNull && relation.isList() && arguments[relation.position] == null) {
        relation.member.get(built);
        relation.tookNull = true;
      }
    }
    return built;
  }

  /** Finds the lists that a refusal was about, and throws it if it was about something else. */
  private static Object learn(
      MethodHandle constructor,
      @Nullable Object[] arguments,
      Unloaded[] relations,
      RuntimeException refusal) {
    List<Unloaded> suspects = new ArrayList<>();
    for (Unloaded relation : relations) {
      if (relation.isList() && arguments[relation.position] == null) {
        suspects.add(relation);
        arguments[relation.position] = relation.empty();
      }
    }
    Object built = suspects.isEmpty() ? null : attempt(constructor, arguments, relations);
    if (built == null) {
      throw refusal;
    }
    for (Unloaded suspect : suspects) {
      arguments[suspect.position] = null;
      Object withNull = attempt(constructor, arguments, relations);
      if (withNull == null) {
        suspect.refusesNull = true;
      } else {
        built = withNull;
      }
    }
    return built;
  }

  private static @Nullable Object attempt(
      MethodHandle constructor, @Nullable Object[] arguments, Unloaded[] relations) {
    try {
      return constructOnce(constructor, arguments, relations);
    } catch (RuntimeException refusal) {
      return null;
    }
  }
}
