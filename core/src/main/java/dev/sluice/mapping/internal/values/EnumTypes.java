package dev.sluice.mapping.internal.values;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.EnumCode;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.internal.members.Members;
import dev.sluice.mapping.internal.model.Declaration;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stores an enum by name, by its {@link EnumCode}, or as an enum type of the database. */
final class EnumTypes {
  private EnumTypes() {}

  static <E> @Nullable Conversion of(Class<E> type, ValueTypes types) {
    Map<E, Object> codes = new HashMap<>();
    Map<Object, E> constants = new HashMap<>();
    for (E constant : type.getEnumConstants()) {
      Object code = code(type, constant);
      if (code == null || constants.put(code, constant) != null) {
        throw new MappingException(
            "is of type %s, whose constant %s has a null or repeated @EnumCode."
                .formatted(type.getSimpleName(), constant));
      }
      codes.put(constant, code);
    }
    Conversion stored =
        types.conversion(
            constants.isEmpty() ? String.class : constants.keySet().iterator().next().getClass());
    if (stored == null) {
      return null;
    }
    return stored
        .via(
            type,
            Object.class,
            constant -> requireNonNull(codes.get(constant)),
            code -> {
              E constant =
                  constants.get(
                      code instanceof String text && !constants.containsKey(text)
                          ? BuiltInTypes.unpadded(text)
                          : code);
              if (constant == null) {
                throw new Misfit("matches none of its constants");
              }
              return constant;
            })
        .builtIn();
  }

  static Conversion asNative(Conversion stored, Type element, String name) {
    SqlType sql = stored.sqlType();
    if (!(element instanceof Class<?> type && type.isEnum()) || sql.kind() != Kind.TEXT) {
      throw new MappingException("is marked as a native enum, but is not an enum stored as text.");
    }
    List<String> labels = labels(type);
    String typeName = name.isEmpty() ? Declaration.snakeCase(type.getSimpleName()) : name;
    return stored.as(new SqlType(Kind.TEXT, sql.array(), new SqlType.EnumType(typeName, labels)));
  }

  static List<String> labels(Class<?> type) {
    return Stream.of(type.getEnumConstants())
        .map(constant -> String.valueOf(code(type, constant)))
        .toList();
  }

  private static @Nullable Object code(Class<?> type, Object constant) {
    try {
      for (Field field : type.getDeclaredFields()) {
        if (field.isAnnotationPresent(EnumCode.class)) {
          return Members.open(field).get(constant);
        }
      }
      for (Method method : type.getDeclaredMethods()) {
        if (method.isAnnotationPresent(EnumCode.class)) {
          return Members.open(method).invoke(constant);
        }
      }
      return ((Enum<?>) constant).name();
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new MappingException(
          "is of type " + type.getSimpleName() + ", whose @EnumCode cannot be read.", e);
    }
  }
}
