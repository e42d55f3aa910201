package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.internal.members.Creator;
import dev.sluice.mapping.internal.members.Generics;
import dev.sluice.mapping.internal.members.Member;
import dev.sluice.mapping.internal.model.Declaration;
import dev.sluice.mapping.internal.model.Declarations;
import dev.sluice.mapping.internal.model.DeclaredMember;
import dev.sluice.mapping.internal.values.ValueTypes;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A class as its members, for formats that nest. Where a {@link Model} spreads a class over columns
 * and refuses what none can hold, an outline leaves such members to the format.
 */
@Machinery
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
    Declarations declarations = mappings.declarations;
    Declaration own = declarations.of(type);
    declarations
        .rootOf(type)
        .filter(root -> root != type)
        .map(declarations::of)
        .ifPresent(own::within);
    return of(type, own, "", declarations.valueTypes());
  }

  /** The classes that a sealed type permits, and those that its {@link Inheritance} lists. */
  public static List<Class<?>> subtypes(Class<?> type, Mappings mappings) {
    return Stream.<Class<?>>concat(
            Stream.ofNullable(type.getPermittedSubclasses()).flatMap(Stream::of),
            mappings
                .declarations
                .of(mappings.declarations.rootOf(type).orElse(type))
                .subtypes
                .stream())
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

  private static Outline of(Type owner, Declaration declaration, String prefix, ValueTypes types) {
    List<DeclaredMember> members = declaration.members(owner, prefix);
    Creator creator = declaration.creator(owner, members);
    Class<?> type = Generics.raw(owner);
    return new Outline(
        type,
        members.stream()
            .filter(member -> !member.ignored)
            .map(member -> part(type, member, declaration, types))
            .toList(),
        values -> creator.create(spread(values, members, creator)));
  }

  /** The values of the parts, among those of all members. */
  private static @Nullable Object[] spread(
      @Nullable Object[] values, List<DeclaredMember> members, Creator creator) {
    @Nullable Object[] all = new Object[members.size()];
    for (int i = 0, next = 0; i < all.length; i++) {
      Object value = members.get(i).ignored ? creator.nothingFor(i) : values[next++];
      all[i] = value == null ? members.get(i).member.zero() : value;
    }
    return all;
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
      Class<?> type, DeclaredMember options, Declaration declaration, ValueTypes types) {
    Member member = options.member;
    String within = options.path + ".";
    boolean mapped =
        declaration.properties.keySet().stream().anyMatch(key -> key.startsWith(within));
    boolean generic = options.prefix != null && member.genericType() instanceof ParameterizedType;
    Outline embedded =
        mapped || generic ? of(member.genericType(), declaration, within, types) : null;
    boolean supplied =
        options.role == Property.Role.PLAIN
            && options.defaultSql == null
            && !options.defaultWhenNull;
    return new Part(
        member.name(),
        member.genericType(),
        member.annotations(),
        member::get,
        valueType(type, member, options, types),
        member.type().isPrimitive() || (options.required && supplied),
        options.defaultValue,
        options.relation != null,
        embedded);
  }

  private static @Nullable ValueType valueType(
      Class<?> type, Member member, DeclaredMember options, ValueTypes types) {
    if (options.relation != null || options.prefix != null) {
      return null;
    }
    try {
      return options.isConverted() ? options.valueType(types) : types.find(member.genericType());
    } catch (MappingException e) {
      throw new MappingException(
          type.getSimpleName() + "." + member.name() + " " + e.getMessage(), e);
    }
  }
}
