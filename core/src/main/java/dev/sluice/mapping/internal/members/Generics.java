package dev.sluice.mapping.internal.members;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives type variables, as in {@code Base<K>} or {@code Range<V>}, the types that were chosen. */
public final class Generics {
  private Generics() {}

  public static Class<?> raw(Type type) {
    if (type instanceof ParameterizedType generic) {
      return (Class<?>) generic.getRawType();
    } else if (type instanceof GenericArrayType array) {
      return raw(array.getGenericComponentType()).arrayType();
    } else if (type instanceof TypeVariable<?> variable) {
      return raw(variable.getBounds()[0]);
    }
    return type instanceof WildcardType wildcard
        ? raw(wildcard.getUpperBounds()[0])
        : (Class<?>) type;
  }

  /** What a collection, an {@code Optional} or an array holds; for any other type, that type. */
  public static Type elementOf(Type type) {
    if (type instanceof ParameterizedType generic) {
      Type argument = generic.getActualTypeArguments()[0];
      return argument instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : argument;
    }
    return type instanceof Class<?> array && array.isArray() ? array.getComponentType() : type;
  }

  /** The type of a member of {@code owner}, or of one of its superclasses. */
  static Type resolve(Type type, Type owner) {
    Map<Type, Type> chosen = new HashMap<>();
    for (Type level = owner; level != null; level = raw(level).getGenericSuperclass()) {
      if (level instanceof ParameterizedType generic) {
        Type[] variables = raw(level).getTypeParameters();
        for (int i = 0; i < variables.length; i++) {
          chosen.put(variables[i], substitute(generic.getActualTypeArguments()[i], chosen));
        }
      }
    }
    return substitute(type, chosen);
  }

  private static Type substitute(Type type, Map<Type, Type> chosen) {
    if (type instanceof ParameterizedType generic) {
      List<Type> declared = List.of(generic.getActualTypeArguments());
      List<Type> arguments = declared.stream().map(each -> substitute(each, chosen)).toList();
      return arguments.equals(declared) ? type : new Chosen(generic, arguments);
    } else if (type instanceof GenericArrayType array
        && substitute(array.getGenericComponentType(), chosen) instanceof Class<?> component) {
      return component.arrayType();
    } else if (type instanceof WildcardType wildcard) {
      return chosen.getOrDefault(wildcard.getUpperBounds()[0], type);
    }
    return chosen.getOrDefault(type, type);
  }

  private record Chosen(ParameterizedType declared, List<Type> arguments)
      implements ParameterizedType {
    @Override
    public Type[] getActualTypeArguments() {
      return arguments.toArray(Type[]::new);
    }

    @Override
    public Type getRawType() {
      return declared.getRawType();
    }

    @Override
    public @Nullable Type getOwnerType() {
      return declared.getOwnerType();
    }

    @Override
    public String toString() {
      return arguments.stream()
          .map(Type::getTypeName)
          .collect(joining(", ", getRawType().getTypeName() + "<", ">"));
    }
  }
}
