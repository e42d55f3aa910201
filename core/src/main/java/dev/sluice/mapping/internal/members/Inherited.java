package dev.sluice.mapping.internal.members;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.Transient;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Gives members the mapping annotations of the accessors that their class implements. */
final class Inherited {
  private Inherited() {}

  /** An annotation on the member itself, or on a nearer type, hides one of the same kind. */
  static List<Member> into(Class<?> type, List<Member> members) {
    List<Method> accessors =
        Members.supertypes(type)
            .filter(parent -> parent != Object.class && parent != Record.class)
            .distinct()
            .flatMap(parent -> Stream.of(parent.getDeclaredMethods()))
            .filter(method -> method.getParameterCount() == 0 && !method.isBridge())
            .filter(method -> !Modifier.isStatic(method.getModifiers()))
            .filter(method -> marks(method).findAny().isPresent())
            .toList();
    for (Method accessor : accessors) {
      if (accessor.getDeclaringClass().isInterface()
          && !accessor.isAnnotationPresent(Transient.class)
          && members.stream().noneMatch(member -> reads(accessor, member))) {
        throw new MappingException(
            "%s has a mapping annotation, but %s has no property of that name. Add the property, or move the annotation to one."
                .formatted(name(accessor), type.getSimpleName()));
      }
    }
    return members.stream()
        .map(member -> with(member, accessors.stream().filter(one -> reads(one, member)).toList()))
        .toList();
  }

  private static Member with(Member member, List<Method> accessors) {
    List<Annotation> annotations = new ArrayList<>(member.annotations());
    for (Method accessor : accessors) {
      for (Annotation mark : marks(accessor).toList()) {
        Class<? extends Annotation> kind = mark.annotationType();
        if (member.annotations().stream().anyMatch(kind::isInstance)
            || accessors.stream()
                .anyMatch(other -> overrides(other, accessor) && other.isAnnotationPresent(kind))
            || annotations.contains(mark)) {
          continue;
        } else if (annotations.stream().anyMatch(kind::isInstance)) {
          throw new MappingException(
              "%s and another supertype give %s different @%s annotations. Put the one that is meant on the property."
                  .formatted(name(accessor), member.name(), kind.getSimpleName()));
        }
        annotations.add(mark);
      }
    }
    return member.annotated(List.copyOf(annotations));
  }

  private static boolean overrides(Method one, Method other) {
    return one.getDeclaringClass() != other.getDeclaringClass()
        && other.getDeclaringClass().isAssignableFrom(one.getDeclaringClass());
  }

  private static boolean reads(Method accessor, Member member) {
    return accessor.getName().equals(member.name())
        || PropertyName.ofAccessor(accessor.getName()).equalsIgnoreCase(member.name());
  }

  private static Stream<Annotation> marks(Method method) {
    return Stream.of(method.getAnnotations())
        .filter(
            mark ->
                mark.annotationType().getPackageName().equals(Transient.class.getPackageName()));
  }

  private static String name(Method accessor) {
    return accessor.getDeclaringClass().getSimpleName() + "." + accessor.getName() + "()";
  }
}
