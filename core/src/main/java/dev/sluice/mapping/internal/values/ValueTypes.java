package dev.sluice.mapping.internal.values;

import static dev.sluice.mapping.internal.Internals.ACCESS;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.JsonCodec;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.ValueType;
import dev.sluice.mapping.internal.members.Generics;
import dev.sluice.mapping.internal.members.Member;
import dev.sluice.mapping.internal.members.Members;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds how a Java type is stored: by a converter, as a built-in, an enum, or an array of those.
 */
public final class ValueTypes {

  private final Map<Class<?>, Converter<?, ?>> converters;
  private final @Nullable JsonCodec json;

  public ValueTypes(Map<Class<?>, Converter<?, ?>> converters, @Nullable JsonCodec json) {
    this.converters = converters;
    this.json = json;
  }

  /** How a member is stored, or a {@link MappingException} that completes "the property ...". */
  public ValueType of(
      Member member,
      @Nullable Converter<?, ?> converter,
      boolean isJson,
      @Nullable String nativeEnum) {
    Class<?> type = Members.box(member.type());

    if (converter != null && !Members.box(converter.type()).equals(type)) {
      throw new MappingException(
          "has a converter for " + converter.type().getSimpleName() + ", which is not its type.");
    }
    Conversion found;
    if (isJson) {
      found =
          converter != null
              ? convert(converter, json(converter.storedType(), converter.storedType()))
              : json(type, member.genericType());
    } else {
      found =
          converter != null
              ? convert(converter, findPlain(converter.storedType()))
              : conversion(member.genericType());
    }
    if (found == null) {
      throw new MappingException(
          "is of type %s, which Sluice cannot store. Give it a Converter, or mark it as a relation, @Embedded, @Json or @Transient."
              .formatted(member.genericType().getTypeName()));
    }
    return ACCESS.valueType(
        nativeEnum == null
            ? found
            : EnumTypes.asNative(found, Generics.elementOf(member.genericType()), nativeEnum));
  }

  /** Whether the application has a converter for every value of a type. */
  public boolean converts(Class<?> type) {
    return converters.containsKey(type);
  }

  /** How a type is stored if nothing more is said, or null if one column cannot hold it. */
  public @Nullable ValueType find(Type type) {
    Conversion found = conversion(type);
    return found == null ? null : ACCESS.valueType(found);
  }

  @Nullable Conversion conversion(Type type) {
    if (type instanceof ParameterizedType) {
      Class<?> raw = Generics.raw(type);
      // A converter for every Set has the say, as Sluice's own way is only the default.
      return raw == List.class || (raw == Set.class && !converters.containsKey(raw))
          ? arrayOf(raw, Generics.elementOf(type))
          : conversion(raw);
    }
    if (!(type instanceof Class<?> exact)) {
      return null;
    }
    Converter<?, ?> converter = converters.get(Members.box(exact));
    return converter != null
        ? convert(converter, findPlain(converter.storedType()))
        : findPlain(exact);
  }

  private @Nullable Conversion findPlain(Class<?> type) {
    Conversion builtIn = BuiltInTypes.of(Members.box(type));
    if (builtIn != null) {
      return builtIn;
    }
    return type.isEnum()
        ? EnumTypes.of(type, this)
        : type.isArray() ? arrayOf(type, type.getComponentType()) : null;
  }

  private static <V, S> @Nullable Conversion convert(
      Converter<V, S> converter, @Nullable Conversion stored) {
    return stored == null
        ? null
        : stored.via(
            Members.box(converter.type()),
            Members.box(converter.storedType()),
            converter::store,
            converter::load);
  }

  private <V> Conversion json(Class<V> type, Type generic) {
    Conversion text = Conversion.plain(Kind.JSON);
    JsonCodec codec = json;
    if (type == String.class) {
      return text;
    } else if (codec == null) {
      throw new MappingException(
          "is JSON, but there is no JsonCodec. Give one to Database.builder().json(...), or declare it as String.");
    }
    return text.via(
        type, String.class, codec::write, document -> type.cast(codec.read(document, generic)));
  }

  private @Nullable Conversion arrayOf(Class<?> container, Type elementType) {
    Conversion element = conversion(elementType);
    if (element == null || element.sqlType().array() || element.sqlType().kind() == Kind.BLOB) {
      return null;
    }
    return element.in(container);
  }

  /** The type of values that are already in stored form. */
  public static ValueType stored(SqlType type) {
    Conversion element = Conversion.plain(type.kind());
    return ACCESS.valueType((type.array() ? element.in(Object[].class) : element).as(type));
  }

  /**
   * Whether its values, or their elements, may be any text: those of a String, or a converter's.
   */
  public static boolean isAnyText(ValueType type) {
    return type.sqlType().kind() == Kind.TEXT && ACCESS.partsOf(type).element() == String.class;
  }

  /** The texts that stand for the constants, if it holds an enum that is stored as text. */
  public static Optional<List<String>> labels(ValueType type) {
    Class<?> element = ACCESS.partsOf(type).element();
    return element.isEnum() && type.sqlType().kind() == Kind.TEXT
        ? Optional.of(EnumTypes.labels(element))
        : Optional.empty();
  }
}
