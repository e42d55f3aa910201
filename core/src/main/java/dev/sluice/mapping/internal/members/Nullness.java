package dev.sluice.mapping.internal.members;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.TypeVariable;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** Whether a member is declared non-null, by JSpecify's annotations or by Kotlin's type. */
final class Nullness {
  private Nullness() {}

  static boolean isNonNull(RecordComponent part) {
    return isNonNull(
        part.getDeclaringRecord(),
        part.getAnnotatedType(),
        part.getAccessor(),
        part.getAccessor().getName());
  }

  static boolean isNonNull(Method getter) {
    return isNonNull(
        getter.getDeclaringClass(), getter.getAnnotatedReturnType(), getter, getter.getName());
  }

  /** A field that may be null until it is set can have a getter that promises a value. */
  static boolean isNonNull(Field field, @Nullable Method getter) {
    Class<?> owner = field.getDeclaringClass();
    boolean declared = isNonNull(owner, field.getAnnotatedType(), field, field.getName());
    if (getter == null) {
      return declared;
    }
    return isKotlin(owner)
        ? isNonNull(getter)
        : declared
            && getter.getReturnType() != Optional.class
            && !isNullable(getter.getAnnotatedReturnType(), getter);
  }

  private static boolean isNonNull(
      Class<?> owner, AnnotatedType type, AnnotatedElement declaration, String name) {
    if (Generics.raw(type.getType()).isPrimitive() || isNullable(type, declaration)) {
      return false;
    } else if (isKotlin(owner)) {
      return ClassFile.of(owner).isNotNull(name);
    }
    return type.isAnnotationPresent(NonNull.class)
        || (!(type.getType() instanceof TypeVariable<?>) && isMarked(owner));
  }

  /** By any library's annotation of that name. */
  private static boolean isNullable(AnnotatedElement type, AnnotatedElement declaration) {
    return Stream.of(type, declaration)
        .flatMap(place -> Stream.of(place.getAnnotations()))
        .anyMatch(mark -> mark.annotationType().getSimpleName().equals("Nullable"));
  }

  /** The nearest of the class, those around it, its package and its module decides. */
  private static boolean isMarked(Class<?> owner) {
    return Stream.<AnnotatedElement>concat(
            Stream.<Class<?>>iterate(owner, Objects::nonNull, Class::getEnclosingClass),
            Stream.of(owner.getPackage(), owner.getModule()))
        .filter(
            scope ->
                scope.isAnnotationPresent(NullMarked.class)
                    || scope.isAnnotationPresent(NullUnmarked.class))
        .findFirst()
        .filter(scope -> !scope.isAnnotationPresent(NullUnmarked.class))
        .isPresent();
  }

  private static boolean isKotlin(Class<?> type) {
    return Stream.of(type.getAnnotations())
        .anyMatch(mark -> mark.annotationType().getName().equals("kotlin.Metadata"));
  }
}
