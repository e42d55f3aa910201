package dev.sluice.mapping.internal;

import dev.sluice.error.MappingException;
import dev.sluice.seal.Seal;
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
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the members and constructor of a class by reflection, once, as method handles. */
public final class Members {
  private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

  private Members() {}

  public static List<Member> of(Class<?> type) {
    try {
      return Inherited.into(type, type.isRecord() ? ofRecord(type) : ofClass(type));
    } catch (IllegalAccessException e) {
      throw new MappingException(type.getSimpleName() + " has a member that cannot be reached.", e);
    }
  }

  /** A record's canonical constructor, or another class's empty one, taking an {@code Object[]}. */
  public static MethodHandle constructor(Class<?> type) {
    Class<?>[] parameters =
        type.isRecord()
            ? Stream.of(type.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new)
            : new Class<?>[0];
    if (Modifier.isAbstract(type.getModifiers())) {
      throw new MappingException(
          type.getSimpleName()
              + " is abstract. Map a concrete class, or mark it with @Inheritance.");
    }
    try {
      return LOOKUP
          .unreflectConstructor(open(type.getDeclaredConstructor(parameters)))
          .asFixedArity()
          .asType(MethodType.genericMethodType(parameters.length))
          .asSpreader(Object[].class, parameters.length);
    } catch (ReflectiveOperationException e) {
      throw new MappingException(
          type.getSimpleName()
              + " has no constructor without arguments. Add one (it may be private, and a nested class must be static), or make it a record.",
          e);
    }
  }

  public static Object call(MethodHandle constructor, @Nullable Object[] arguments) {
    try {
      return (Object) constructor.invokeExact(arguments);
    } catch (Throwable e) {
      throw Seal.signallable(e);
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

  private static List<Member> ofRecord(Class<?> type) throws IllegalAccessException {
    List<Member> members = new ArrayList<>();
    for (RecordComponent part : type.getRecordComponents()) {
      MethodHandle getter = LOOKUP.unreflect(open(part.getAccessor()));
      members.add(
          new Member(
              part.getName(),
              part.getGenericType(),
              part.getType(),
              annotations(part, part.getAccessor()),
              false,
              getter,
              null,
              null));
    }
    return members;
  }

  /**
   * Fields, through their accessors where they have both, and accessor pairs that have no field.
   */
  private static List<Member> ofClass(Class<?> type) throws IllegalAccessException {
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
                type,
                entry.getKey(),
                getter.getGenericReturnType(),
                getter.getReturnType(),
                annotations(getter, setter),
                false,
                LOOKUP.unreflect(open(getter)),
                LOOKUP.unreflect(open(setter)),
                null));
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
                type,
                field.getName(),
                field.getGenericType(),
                field.getType(),
                annotations(field, getter, setter),
                Modifier.isTransient(field.getModifiers()),
                getter != null && setter != null
                    ? LOOKUP.unreflect(open(getter))
                    : LOOKUP.unreflectGetter(open(field)),
                setter != null
                    ? LOOKUP.unreflect(open(setter))
                    : LOOKUP.unreflectSetter(open(field)),
                setter == null ? getter : null));
      }
    }
    members.addAll(pairs);
    return members;
  }

  private static Member member(
      Class<?> owner,
      String name,
      Type generic,
      Class<?> erased,
      List<Annotation> annotations,
      boolean isTransient,
      MethodHandle getter,
      MethodHandle setter,
      @Nullable Method bypassed) {
    Type resolved = resolve(generic, owner);
    return new Member(
        name,
        resolved,
        resolved instanceof Class<?> exact ? exact : erased,
        annotations,
        isTransient,
        getter,
        setter,
        bypassed);
  }

  /**
   * Gives a superclass's type variable, as in {@code Base<K>}, the type that {@code owner} chose.
   */
  private static Type resolve(Type type, Class<?> owner) {
    for (Class<?> level = owner;
        type instanceof TypeVariable<?> && level != null;
        level = level.getSuperclass()) {
      if (level.getGenericSuperclass() instanceof ParameterizedType parent) {
        int position = List.<Type>of(level.getSuperclass().getTypeParameters()).indexOf(type);
        if (position >= 0) {
          return resolve(parent.getActualTypeArguments()[position], owner);
        }
      }
    }
    return type;
  }

  private static List<Field> fields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      fields.addAll(
          0,
          Stream.of(level.getDeclaredFields())
              .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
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
        .filter(
            method -> List.of(method.getParameterTypes()).equals(List.of(getter.getReturnType())))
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
