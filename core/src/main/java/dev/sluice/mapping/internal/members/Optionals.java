package dev.sluice.mapping.internal.members;

import dev.sluice.mapping.Convert;
import dev.sluice.mapping.Json;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Hides that a member, its getter or its setter has an {@code Optional}, where null is empty. */
final class Optionals {
  private static final MethodHandle WRAP = own("wrap", Optional.class, Object.class);
  private static final MethodHandle UNWRAP = own("unwrap", Object.class, Optional.class);

  private Optionals() {}

  /** A converter or a JSON codec of the member's own is given the {@code Optional} itself. */
  static boolean isUnwrapped(Type declared, List<Annotation> annotations) {
    return declared instanceof ParameterizedType generic
        && generic.getRawType() == Optional.class
        && annotations.stream().noneMatch(mark -> mark instanceof Json || convertsOptionals(mark));
  }

  /** Whether a setter takes what the getter's {@code Optional} holds. */
  static boolean takesContent(Method setter, Method getter) {
    return getter.getReturnType() == Optional.class
        && Generics.elementOf(getter.getGenericReturnType())
            .equals(setter.getGenericParameterTypes()[0]);
  }

  static MethodHandle unwrapping(MethodHandle getter) {
    return MethodHandles.filterReturnValue(
        getter.asType(getter.type().changeReturnType(Optional.class)), UNWRAP);
  }

  /** A setter that takes an {@code Optional}, from one that may take what it holds. */
  static MethodHandle accepting(MethodHandle setter) {
    return setter.type().parameterType(1).isAssignableFrom(Optional.class)
        ? setter
        : MethodHandles.filterArguments(
            setter.asType(setter.type().changeParameterType(1, Object.class)), 1, UNWRAP);
  }

  static MethodHandle wrapping(MethodHandle taker, int parameter, boolean optional) {
    return optional && taker.type().parameterType(parameter) == Optional.class
        ? MethodHandles.filterArguments(taker, parameter, WRAP)
        : taker;
  }

  static Optional<Object> wrap(@Nullable Object value) {
    return Optional.ofNullable(value);
  }

  @SuppressWarnings("NullableOptional") // A field that nobody has set holds null.
  static @Nullable Object unwrap(@Nullable Optional<?> value) {
    return value == null ? null : value.orElse(null);
  }

  private static boolean convertsOptionals(Annotation mark) {
    return mark instanceof Convert convert
        && convert.value().cast(Creator.withoutArguments(convert.value())).type() == Optional.class;
  }

  private static MethodHandle own(String name, Class<?> result, Class<?> parameter) {
    try {
      return MethodHandles.lookup()
          .findStatic(Optionals.class, name, MethodType.methodType(result, parameter));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
