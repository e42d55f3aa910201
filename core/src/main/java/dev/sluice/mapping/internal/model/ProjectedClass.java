package dev.sluice.mapping.internal.model;

import static dev.sluice.mapping.internal.Internals.ACCESS;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.internal.members.Containers;
import dev.sluice.mapping.internal.members.Generics;
import dev.sluice.mapping.internal.members.Member;
import dev.sluice.mapping.internal.members.Members;
import dev.sluice.mapping.internal.members.PropertyName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A class that rows of a model are read as: which of its members are the model's properties, which
 * hold its relations, and which are given their values.
 */
public final class ProjectedClass {
  /**
   * A member that is named like a relation.
   *
   * @param element the class of the objects in it
   * @param onRequest whether it is marked as a relation itself, and so is null unless it is asked
   *     for
   */
  public record Held(Member member, Relation relation, Class<?> element, boolean onRequest) {}

  private final Model<?> own;
  private final List<Member> members = new ArrayList<>();
  private final List<Property> properties;
  private final List<Held> relations = new ArrayList<>();
  private final Set<String> supplied = new HashSet<>();

  public ProjectedClass(Model<?> source, Class<?> type, Set<String> given, Mappings mappings) {
    Declaration declaration = new Declaration(type, ACCESS.declarationsOf(mappings));
    List<DeclaredMember> declared = declaration.members(type, "");
    declared.forEach(each -> members.add(each.member));
    given.forEach(name -> supplied.add(member(type, name).name()));
    for (DeclaredMember each : declared) {
      String name = each.member.name();
      boolean related =
          ACCESS.partsOf(source).relations().stream()
              .anyMatch(spec -> spec.member().name().equals(name));
      if (related && !each.ignored && supplied.add(name)) {
        relations.add(held(type, each, source.relation(name)));
      }
    }
    supplied.forEach(
        name ->
            declaration.properties.put(name, member -> member.ignored |= member.relation == null));
    this.own = new ModelBuilder<>(type, declaration, mappings, source).build();
    this.properties =
        own.properties().stream().map(property -> source.property(property.name())).toList();
  }

  /** It is worked out once for each set of members that are given. */
  public static ProjectedClass of(Model<?> source, Class<?> type, Set<String> given) {
    return ACCESS.projected(source, type, given);
  }

  public Class<?> type() {
    return own.type();
  }

  /** The properties of the source that {@link #build} takes. */
  public List<Property> properties() {
    return properties;
  }

  public List<Held> relations() {
    return relations;
  }

  public Member member(String name) {
    return member(type(), name);
  }

  /** Passes on a value for a member, unless the member cannot hold it. */
  public @Nullable Object checked(Member member, @Nullable Object value) {
    if (value == null && (member.type().isPrimitive() || member.nonNull())) {
      throw new MappingException(
          own
              + "."
              + member.name()
              + " cannot be null, but was NULL in a row. Declare a type that can, or use Expressions.coalesce.");
    } else if (value != null && !Members.box(member.type()).isInstance(value)) {
      throw new MappingException(
          own
              + "."
              + member.name()
              + " is of type "
              + member.type().getSimpleName()
              + ", but is given a field of type "
              + value.getClass().getSimpleName()
              + ".");
    }
    return value;
  }

  /**
   * Builds an object from stored values, asking for each member that is given or holds a relation.
   */
  public Object build(@Nullable Object[] stored, Function<String, @Nullable Object> others) {
    Layout layout = (Layout) ACCESS.partsOf(own).assembly();
    try {
      return layout.build(stored, supplied, others);
    } catch (RuntimeException e) {
      throw Assembly.refusal(own, e);
    }
  }

  /** The getter of a field named "URL" or "isOpen" spells it "uRL" or "open". */
  private Member member(Class<?> type, String name) {
    return Stream.concat(
            members.stream().filter(each -> each.name().equals(name)),
            members.stream()
                .filter(each -> PropertyName.ofAccessor(each.name()).equalsIgnoreCase(name)))
        .findFirst()
        .orElseThrow(
            () ->
                new MappingException(
                    type.getSimpleName() + " has no member named " + name + " to fill."));
  }

  private static Held held(Class<?> type, DeclaredMember declared, Relation relation) {
    Member member = declared.member;
    if (relation.isToMany() != Containers.isOne(member.type())) {
      throw new MappingException(
          type.getSimpleName()
              + "."
              + member.name()
              + " is filled from "
              + relation
              + ", so it must "
              + (relation.isToMany() ? "" : "not ")
              + "be a List or a Set. Or fill it by with(...).");
    }
    Class<?> element =
        relation.isToMany()
            ? Generics.raw(Generics.elementOf(member.genericType()))
            : member.type();
    if (element.getName().startsWith("java.") && element != Object.class) {
      throw new MappingException(
          type.getSimpleName()
              + "."
              + member.name()
              + " is named like "
              + relation
              + ", but holds "
              + element.getSimpleName()
              + ". Fill it by with(...), from a path or from Expressions.list.");
    }
    return new Held(member, relation, element, declared.relation != null);
  }
}
