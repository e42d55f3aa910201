package dev.sluice.mapping.internal.members;

import static java.util.Objects.requireNonNull;

import dev.sluice.seal.Seal;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record component, or a field or accessor pair of a mutable class.
 *
 * @param getter takes and returns {@code Object}
 * @param setter takes two {@code Object}s; null in a record
 * @param bypassed the getter of a field that is read directly, because it has no setter
 * @param optional whether it is declared as an {@code Optional} of its type, which the handles hide
 * @param nonNull whether its declaration rules out null
 * @param whole the same member with its {@code Optional} in view, if this one hides it
 */
public record Member(
    String name,
    Type genericType,
    Class<?> type,
    List<Annotation> annotations,
    boolean isTransient,
    MethodHandle getter,
    @Nullable MethodHandle setter,
    @Nullable Method bypassed,
    boolean optional,
    boolean nonNull,
    @Nullable Member whole) {

  public Member {
    getter = getter.asType(MethodType.genericMethodType(1));
    setter =
        setter == null
            ? null
            : setter.asType(MethodType.methodType(void.class, Object.class, Object.class));
  }

  Member annotated(List<Annotation> all) {
    return new Member(
        name,
        genericType,
        type,
        all,
        isTransient,
        getter,
        setter,
        bypassed,
        optional,
        nonNull,
        whole == null ? null : whole.annotated(all));
  }

  /** What stands for no value: null, or a primitive's zero. */
  public @Nullable Object zero() {
    return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : null;
  }

  public @Nullable Object get(Object owner) {
    try {
      return (Object) getter.invokeExact(owner);
    } catch (Throwable e) {
      throw Seal.signallable(e);
    }
  }

  /**
   * Calls the getter that {@link #get} bypasses, as the application would: it may fill the field.
   */
  public void touch(Object owner) {
    try {
      if (bypassed != null && bypassed.trySetAccessible()) {
        bypassed.invoke(owner);
      }
    } catch (ReflectiveOperationException e) {
      // A getter that throws has filled nothing.
    }
  }

  public void set(Object owner, @Nullable Object value) {
    try {
      requireNonNull(setter).invokeExact(owner, value);
    } catch (Throwable e) {
      throw Seal.signallable(e);
    }
  }
}
