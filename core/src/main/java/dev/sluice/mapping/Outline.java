package dev.sluice.mapping;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.internal.Member;
import dev.sluice.mapping.internal.Members;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A class as its members, for formats that nest. Where a {@link Model} spreads a class over columns
 * and refuses what none can hold, an outline leaves such members to the format.
 */
public final class Outline {
  /**
   * A member that the mapping does not ignore.
   *
   * @param name its name
   * @param type its type as declared
   * @param annotations those on its component, field and accessors
   * @param getter gives its value in an object
   * @param valueType its conversions, if one column can hold it
   * @param required whether the caller must supply a value, unless it has a default
   * @param defaultValue as {@link ColumnSpec#defaultValue}
   * @param relation whether it is a {@link Relation}
   * @param embedded the outline of its value, if its owner's {@link Mapping} has a say in that
   */
  public record Part(
      String name,
      Type type,
      List<Annotation> annotations,
      Function<Object, @Nullable Object> getter,
      @Nullable ValueType valueType,
      boolean required,
      @Nullable String defaultValue,
      boolean relation,
      @Nullable Outline embedded) {}

  private final Class<?> type;
  private final List<Part> parts;
  private final Function<@Nullable Object[], Object> builder;

  private Outline(Class<?> type, List<Part> parts, Function<@Nullable Object[], Object> builder) {
    this.type = type;
    this.parts = List.copyOf(parts);
    this.builder = builder;
  }

  /**
   * The outline of a concrete class or of {@link Mappings#withRows}, or a {@link MappingException}.
   */
  public static Outline of(Class<?> type, Mappings mappings) {
    if (type == Object[].class) {
      return new Outline(
          type, mappings.model(type).properties().stream().map(Outline::part).toList(), row -> row);
    }
    Declaration own = mappings.declaration(type);
    mappings
        .rootOf(type)
        .filter(root -> root != type)
        .map(mappings::declaration)
        .ifPresent(own::within);
    return of(type, own, "", mappings);
  }

  /** The classes that a sealed type permits, and those that its {@link Inheritance} lists. */
  public static List<Class<?>> subtypes(Class<?> type, Mappings mappings) {
    return Stream.<Class<?>>concat(
            Stream.ofNullable(type.getPermittedSubclasses()).flatMap(Stream::of),
            mappings.declaration(mappings.rootOf(type).orElse(type)).subtypes.stream())
        .filter(subtype -> subtype != type && type.isAssignableFrom(subtype))
        .distinct()
        .toList();
  }

  /** The class. */
  public Class<?> type() {
    return type;
  }

  /** Its parts, in declaration order. */
  public List<Part> parts() {
    return parts;
  }

  /** Builds an object from the values of its parts, in order. A primitive takes null as zero. */
  public Object build(@Nullable Object[] values) {
    return builder.apply(values);
  }

  private static Outline of(
      Class<?> type, Declaration declaration, String prefix, Mappings mappings) {
    MethodHandle constructor = Members.constructor(type);
    List<Member> members = Members.of(type);
    List<Part> parts = new ArrayList<>();
    List<Integer> positions = new ArrayList<>();
    List<Unloaded> relations = new ArrayList<>();
    for (Member member : members) {
      String path = prefix + member.name();
      PropertyOptions options = new PropertyOptions(member);
      declaration.properties.getOrDefault(path, unchanged -> {}).accept(options);
      List<String> only = prefix.isEmpty() ? declaration.only : null;
      if (!options.ignored && (only == null || only.contains(path))) {
        boolean mapped =
            declaration.properties.keySet().stream().anyMatch(key -> key.startsWith(path + "."));
        Outline embedded = mapped ? of(member.type(), declaration, path + ".", mappings) : null;
        parts.add(part(type, member, options, embedded, mappings));
        positions.add(members.indexOf(member));
        if (options.relation != null) {
          relations.add(new Unloaded(members.indexOf(member), member));
        }
      }
    }
    Unloaded[] unloaded = relations.toArray(Unloaded[]::new);
    return new Outline(
        type, parts, values -> construct(type, constructor, members, positions, unloaded, values));
  }

  /** Each value is that of the member at its position. */
  private static Object construct(
      Class<?> type,
      MethodHandle constructor,
      List<Member> members,
      List<Integer> positions,
      Unloaded[] relations,
      @Nullable Object[] values) {
    if (!type.isRecord()) {
      Object built = Members.call(constructor, new Object[0]);
      for (Unloaded relation : relations) {
        relation.clear(built);
      }
      for (int i = 0; i < values.length; i++) {
        Member member = members.get(positions.get(i));
        if (values[i] != null || !Unloaded.isAt(positions.get(i), relations)) {
          member.set(built, orZero(values[i], member.type()));
        }
      }
      return built;
    }
    @Nullable Object[] arguments = new Object[members.size()];
    for (int i = 0; i < values.length; i++) {
      arguments[positions.get(i)] = values[i];
    }
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = orZero(arguments[i], members.get(i).type());
    }
    return Unloaded.record(constructor, arguments, relations);
  }

  /** The database judges what a row may leave out. */
  private static Part part(Property column) {
    return new Part(
        column.name(),
        column.declaredType(),
        List.of(),
        column::valueIn,
        column.valueType(),
        false,
        null,
        false,
        null);
  }

  private static Part part(
      Class<?> type,
      Member member,
      PropertyOptions options,
      @Nullable Outline embedded,
      Mappings mappings) {
    boolean supplied = options.role == Property.Role.PLAIN && options.defaultSql == null;
    return new Part(
        member.name(),
        member.genericType(),
        member.annotations(),
        member::get,
        valueType(type, member, options, mappings.valueTypes()),
        member.type().isPrimitive() || (options.required && supplied),
        options.defaultValue,
        options.relation != null,
        embedded);
  }

  private static @Nullable ValueType valueType(
      Class<?> type, Member member, PropertyOptions options, ValueTypes types) {
    if (options.relation != null || options.prefix != null) {
      return null;
    }
    try {
      return options.json || options.converter != null
          ? types.of(member, options)
          : types.find(member.genericType());
    } catch (MappingException e) {
      throw new MappingException(
          type.getSimpleName() + "." + member.name() + " " + e.getMessage(), e);
    }
  }

  private static @Nullable Object orZero(@Nullable Object value, Class<?> type) {
    return value == null && type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : value;
  }
}
