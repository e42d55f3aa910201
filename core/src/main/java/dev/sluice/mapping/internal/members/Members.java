package dev.sluice.mapping.internal.members;

import dev.sluice.error.MappingException;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the members and constructor of a class by reflection, once, as method handles. */
public final class Members {
  private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

  private static final ClassValue<List<Member>> KNOWN =
      new ClassValue<>() {
        @Override
        protected List<Member> computeValue(Class<?> type) {
          return find(type);
        }
      };

  private Members() {}

  /** The members of a class, or of a generic one with its type arguments. */
  public static List<Member> of(Type owner) {
    return owner instanceof Class<?> type ? KNOWN.get(type) : find(owner);
  }

  private static List<Member> find(Type owner) {
    Class<?> type = Generics.raw(owner);
    try {
      return Inherited.into(type, type.isRecord() ? ofRecord(owner) : ofClass(owner));
    } catch (IllegalAccessException e) {
      throw new MappingException(type.getSimpleName() + " has a member that cannot be reached.", e);
    }
  }

  public static <A extends AccessibleObject & java.lang.reflect.Member> A open(A member) {
    try {
      member.setAccessible(true);
      return member;
    } catch (InaccessibleObjectException e) {
      Class<?> owner = member.getDeclaringClass();
      throw new MappingException(
          "Package %s is closed to Sluice. Add 'opens %1$s;' to module %s."
              .formatted(owner.getPackageName(), owner.getModule().getName()),
          e);
    }
  }

  private static List<Member> ofRecord(Type owner) throws IllegalAccessException {
    List<Member> members = new ArrayList<>();
    // Another library's annotation may reach only the field.
    Map<String, Field> fields =
        fields(Generics.raw(owner)).stream()
            .collect(Collectors.toMap(Field::getName, field -> field));
    for (RecordComponent part : Generics.raw(owner).getRecordComponents()) {
      Method accessor = part.getAccessor();
      members.add(
          member(
              owner,
              part.getName(),
              part.getGenericType(),
              annotations(part, accessor, fields.get(part.getName())),
              false,
              LOOKUP.unreflect(open(accessor)),
              null,
              null,
              Nullness.isNonNull(part)));
    }
    return members;
  }

  /**
   * Fields, through their accessors where they have both, and accessor pairs that have no field.
   */
  private static List<Member> ofClass(Type owner) throws IllegalAccessException {
    Class<?> type = Generics.raw(owner);
    Map<String, Method> getters = getters(type);
    List<Field> fields = fields(type);
    List<Member> pairs = new ArrayList<>();
    for (Map.Entry<String, Method> entry : getters.entrySet()) {
      Method getter = entry.getValue();
      Method setter = setter(type, getter);
      if (setter != null
          && fields.stream().noneMatch(field -> getter.equals(getterOf(field, getters)))) {
        pairs.add(
            member(
                owner,
                entry.getKey(),
                getter.getGenericReturnType(),
                annotations(getter, setter),
                false,
                LOOKUP.unreflect(open(getter)),
                LOOKUP.unreflect(open(setter)),
                null,
                Nullness.isNonNull(getter)));
      }
    }
    List<Member> members = new ArrayList<>();
    for (Field field : fields) {
      Method getter = getterOf(field, getters);
      Method setter = getter == null ? null : setter(type, getter);
      boolean backsAPair =
          !pairs.isEmpty()
              && getter == null
              && !Modifier.isPublic(field.getModifiers())
              && field.getAnnotations().length == 0;
      if (!backsAPair) {
        members.add(
            member(
                owner,
                field.getName(),
                field.getGenericType(),
                annotations(field, getter, setter),
                Modifier.isTransient(field.getModifiers()),
                getter != null
                        && setter != null
                        && (getter.getReturnType() != Optional.class
                            || field.getType() == Optional.class)
                    ? LOOKUP.unreflect(open(getter))
                    : LOOKUP.unreflectGetter(open(field)),
                setter != null
                    ? LOOKUP.unreflect(open(setter))
                    : LOOKUP.unreflectSetter(open(field)),
                setter == null ? getter : null,
                Nullness.isNonNull(field, getter)));
      }
    }
    members.addAll(pairs);
    return members;
  }

  private static Member member(
      Type owner,
      String name,
      Type declared,
      List<Annotation> annotations,
      boolean isTransient,
      MethodHandle getter,
      @Nullable MethodHandle setter,
      @Nullable Method bypassed,
      boolean nonNull) {
    Type resolved = Generics.resolve(declared, owner);
    Member whole =
        new Member(
            name,
            resolved,
            Generics.raw(resolved),
            annotations,
            isTransient,
            getter,
            setter != null && Generics.raw(resolved) == Optional.class
                ? Optionals.accepting(setter)
                : setter,
            bypassed,
            false,
            nonNull,
            null);
    if (!Optionals.isUnwrapped(resolved, annotations)) {
      return whole;
    }
    Type content = Generics.elementOf(resolved);
    return new Member(
        name,
        content,
        Generics.raw(content),
        annotations,
        isTransient,
        Optionals.unwrapping(getter),
        setter == null ? null : Optionals.wrapping(setter, 1, true),
        bypassed,
        true,
        false,
        whole);
  }

  /** All that a class extends or implements, depth first. An interface may come several times. */
  public static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.<Class<?>>concat(
            Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(above -> Stream.concat(Stream.of(above), supertypes(above)));
  }

  static List<Field> fields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      fields.addAll(
          0,
          Stream.of(level.getDeclaredFields())
              .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
              // Kotlin keeps what computes a delegated property in a field of this name.
              .filter(field -> !field.getName().endsWith("$delegate"))
              .toList());
    }
    return fields;
  }

  private static Map<String, Method> getters(Class<?> type) {
    Map<String, Method> getters = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (Method method : methods(type)) {
      String property = PropertyName.ofAccessor(method.getName());
      if (method.getParameterCount() == 0 && !property.equals(method.getName())) {
        getters.putIfAbsent(property, method);
      }
    }
    return getters;
  }

  private static @Nullable Method getterOf(Field field, Map<String, Method> getters) {
    return getters.getOrDefault(
        field.getName(), getters.get(PropertyName.ofAccessor(field.getName())));
  }

  private static @Nullable Method setter(Class<?> type, Method getter) {
    String name = getter.getName().replaceFirst("get|is", "set");
    return methods(type).stream()
        .filter(method -> method.getName().equals(name))
        .filter(method -> method.getParameterCount() == 1)
        .filter(
            method ->
                method.getParameterTypes()[0] == getter.getReturnType()
                    || Optionals.takesContent(method, getter))
        .findFirst()
        .orElse(null);
  }

  private static List<Method> methods(Class<?> type) {
    return Stream.<Class<?>>iterate(
            type, level -> level != null && level != Object.class, Class::getSuperclass)
        .flatMap(level -> Stream.of(level.getDeclaredMethods()))
        .filter(method -> !Modifier.isStatic(method.getModifiers()) && !method.isBridge())
        .toList();
  }

  private static List<Annotation> annotations(@Nullable AnnotatedElement... places) {
    return Stream.of(places)
        .filter(Objects::nonNull)
        .flatMap(place -> Stream.of(place.getAnnotations()))
        .distinct()
        .toList();
  }

  @SuppressWarnings("unchecked") // The class object of a primitive has its box as type argument.
  public static <V> Class<V> box(Class<V> type) {
    return type.isPrimitive() ? (Class<V>) MethodType.methodType(type).wrap().returnType() : type;
  }
}
