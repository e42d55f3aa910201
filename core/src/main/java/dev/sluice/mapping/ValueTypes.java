package dev.sluice.mapping;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.internal.Member;
import dev.sluice.mapping.internal.Members;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds how a Java type is stored: by a converter, as a built-in, an enum, or an array of those.
 */
final class ValueTypes {
  private static final Map<Class<?>, ValueType> BUILT_IN = builtIn();

  private final Map<Class<?>, Converter<?, ?>> converters;
  private final @Nullable JsonCodec json;

  ValueTypes(Map<Class<?>, Converter<?, ?>> converters, @Nullable JsonCodec json) {
    this.converters = converters;
    this.json = json;
  }

  /** How a member is stored, or a {@link MappingException} that completes "the property ...". */
  ValueType of(Member member, PropertyOptions options) {
    Class<?> type = Members.box(member.type());
    Converter<?, ?> converter = options.converter;
    if (converter != null && !Members.box(converter.type()).equals(type)) {
      throw new MappingException(
          "has a converter for " + converter.type().getSimpleName() + ", which is not its type.");
    }
    ValueType found;
    if (options.json) {
      found =
          converter != null
              ? convert(converter, json(converter.storedType(), converter.storedType()))
              : json(type, member.genericType());
    } else {
      found =
          converter != null
              ? convert(converter, findPlain(converter.storedType()))
              : find(member.genericType());
    }
    if (found == null) {
      throw new MappingException(
          "is of type %s, which Sluice cannot store. Give it a Converter, or mark it as a relation, @Embedded, @Json or @Transient."
              .formatted(member.genericType().getTypeName()));
    }
    return options.nativeEnum == null
        ? found
        : EnumTypes.asNative(found, elementOf(member.genericType()), options.nativeEnum);
  }

  @Nullable ValueType find(Type type) {
    if (type instanceof ParameterizedType generic) {
      Class<?> raw = (Class<?>) generic.getRawType();
      return raw == List.class ? arrayOf(List.class, elementOf(type)) : find(raw);
    }
    if (!(type instanceof Class<?> exact)) {
      return null;
    }
    Converter<?, ?> converter = converters.get(Members.box(exact));
    return converter != null
        ? convert(converter, findPlain(converter.storedType()))
        : findPlain(exact);
  }

  private @Nullable ValueType findPlain(Class<?> type) {
    ValueType builtIn = BUILT_IN.get(Members.box(type));
    if (builtIn != null) {
      return builtIn;
    }
    return type.isEnum()
        ? EnumTypes.of(type, this)
        : type.isArray() ? arrayOf(type, type.getComponentType()) : null;
  }

  private static Type elementOf(Type type) {
    if (type instanceof ParameterizedType list) {
      return list.getActualTypeArguments()[0];
    }
    return type instanceof Class<?> array && array.isArray() ? array.getComponentType() : type;
  }

  private static <V, S> @Nullable ValueType convert(
      Converter<V, S> converter, @Nullable ValueType stored) {
    return stored == null
        ? null
        : stored.via(
            Members.box(converter.type()),
            Members.box(converter.storedType()),
            converter::store,
            converter::load);
  }

  private <V> ValueType json(Class<V> type, Type generic) {
    ValueType text = plain(Kind.JSON);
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

  private @Nullable ValueType arrayOf(Class<?> container, Type elementType) {
    ValueType element = find(elementType);
    if (element == null || element.sqlType().array() || element.sqlType().kind() == Kind.BLOB) {
      return null;
    }
    return new ValueType(
        container,
        element.sqlType().asArray(),
        value -> storeAll(element, value),
        stored -> loadAll(element, container, stored));
  }

  private static Object storeAll(ValueType element, Object value) {
    Object array = value instanceof Collection<?> collection ? collection.toArray() : value;
    @Nullable Object[] stored = new Object[Array.getLength(array)];
    for (int i = 0; i < stored.length; i++) {
      stored[i] = element.storeElement(Array.get(array, i));
    }
    return stored;
  }

  private static Object loadAll(ValueType element, Class<?> container, Object stored) {
    if (!(stored instanceof Object[] cells)) {
      throw new Misfit("is not an array");
    }
    Class<?> component = container.isArray() ? container.getComponentType() : Object.class;
    Object array = Array.newInstance(component, cells.length);
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] == null && component.isPrimitive()) {
        throw new Misfit("has a NULL element");
      }
      Array.set(array, i, element.loadElement(cells[i]));
    }
    return container.isArray() ? array : new ArrayList<>(Arrays.asList((Object[]) array));
  }

  /** The type of values that are already in stored form. */
  static ValueType stored(SqlType type) {
    ValueType element = plain(type.kind());
    return type.array()
        ? new ValueType(
            Object[].class,
            type,
            value -> storeAll(element, value),
            stored -> loadAll(element, Object[].class, stored))
        : element.as(type);
  }

  static ValueType plain(Kind kind) {
    Function<Object, Object> coerce = value -> Coercion.to(kind, value);
    return switch (kind) {
      case INSTANT, DATE_TIME, TIME, DURATION ->
          new ValueType(
              kind.javaType(),
              SqlType.of(kind),
              value -> Coercion.toMicros(Coercion.to(kind, value)),
              value -> Coercion.restoreMax(Coercion.to(kind, value)));
      default -> new ValueType(kind.javaType(), SqlType.of(kind), coerce, coerce);
    };
  }

  private static Map<Class<?>, ValueType> builtIn() {
    Stream<ValueType> derived =
        Stream.of(
            plain(Kind.SMALLINT)
                .via(
                    Byte.class,
                    Short.class,
                    Byte::shortValue,
                    number -> BigDecimal.valueOf(number).byteValueExact()),
            plain(Kind.DECIMAL)
                .via(
                    BigInteger.class,
                    BigDecimal.class,
                    BigDecimal::new,
                    BigDecimal::toBigIntegerExact),
            plain(Kind.TEXT)
                .via(Character.class, String.class, String::valueOf, ValueTypes::onlyCharacter),
            plain(Kind.INSTANT)
                .via(
                    OffsetDateTime.class, Instant.class, ValueTypes::toInstant, ValueTypes::atUtc));
    return Stream.concat(
            Stream.of(Kind.values()).filter(kind -> kind != Kind.JSON).map(ValueTypes::plain),
            derived)
        .collect(Collectors.toUnmodifiableMap(ValueType::javaType, type -> type));
  }

  private static Character onlyCharacter(String text) {
    if (text.length() != 1) {
      throw new Misfit("is not one character");
    }
    return text.charAt(0);
  }

  private static Instant toInstant(OffsetDateTime time) {
    return time.equals(OffsetDateTime.MAX)
        ? Instant.MAX
        : time.equals(OffsetDateTime.MIN) ? Instant.MIN : time.toInstant();
  }

  private static OffsetDateTime atUtc(Instant time) {
    return time.equals(Instant.MAX)
        ? OffsetDateTime.MAX
        : time.equals(Instant.MIN) ? OffsetDateTime.MIN : time.atOffset(ZoneOffset.UTC);
  }
}
