package dev.sluice.mapping.internal.model;

import static dev.sluice.mapping.internal.Internals.ACCESS;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.ValueType;
import dev.sluice.mapping.internal.members.Member;
import dev.sluice.mapping.internal.members.Members;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a {@link Model}, gathering every fault so that one error lists them all. */
public final class ModelBuilder<T> {
  private final Class<T> type;
  private final Declaration declaration;
  private final Mappings mappings;
  private final @Nullable Model<?> source;
  private final List<Property> properties = new ArrayList<>();
  private final List<RelationSpec> relations = new ArrayList<>();
  private final List<DeclaredMember> used = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();
  private final List<String> faults = new ArrayList<>();

  /** With a {@code source}, the class is a projection that takes its columns from there. */
  public ModelBuilder(
      Class<T> type, Declaration declaration, Mappings mappings, @Nullable Model<?> source) {
    this.type = type;
    this.declaration = declaration;
    this.mappings = mappings;
    this.source = source;
  }

  public Model<T> build() {
    Layout layout = layout(type, List.of(), "");
    requireKnown(declaration.properties.keySet());
    requireKnown(Objects.requireNonNullElse(declaration.only, List.of()));
    List<Property> key = named(keyNames());
    List<Model.Indexed> indexes =
        declaration.indexes.stream()
            .map(index -> new Model.Indexed(named(index.properties()), index.unique()))
            .toList();
    // All of a projection's members may be given their values.
    if (properties.isEmpty() && (source == null || declaration.properties.isEmpty())) {
      faults.add("It has no stored property.");
    }
    if (source == null) {
      warnOfIgnoredAnnotations(key);
    }
    faults.addAll(ModelRules.faults(properties, key, indexes));
    ModelRules.requireNone(type, faults);
    return ACCESS.model(
        type,
        new ModelParts(
            declaration.spec(),
            properties,
            key,
            indexes,
            List.copyOf(relations),
            null,
            requireNonNull(layout)),
        mappings);
  }

  private void warnOfIgnoredAnnotations(List<Property> key) {
    IgnoredAnnotations.ofTable(type, declaration);
    for (DeclaredMember member : used) {
      IgnoredAnnotations.ofMember(type, member, !Collections.disjoint(key, under(member.path)));
    }
  }

  private @Nullable Layout layout(Type owner, List<Member> parents, String prefix) {
    int from = properties.size();
    try {
      List<DeclaredMember> members =
          declaration.members(
              owner, parents.stream().map(parent -> parent.name() + ".").collect(joining()));
      List<Layout.Slot> slots = new ArrayList<>();
      for (DeclaredMember member : members) {
        slots.add(slot(member, parents, prefix));
      }
      return new Layout(declaration.creator(owner, members), slots, from, properties.size());
    } catch (MappingException e) {
      faults.add(String.valueOf(e.getMessage()));
      return null;
    }
  }

  private Layout.Slot slot(DeclaredMember options, List<Member> parents, String prefix) {
    Member member = options.member;
    List<Member> path = Stream.concat(parents.stream(), Stream.of(member)).toList();
    String name = options.path;
    seen.add(name);
    try {
      if (options.ignored) {
        return new Layout.Slot(member, null, null);
      }
      if (options.relation != null) {
        if (!parents.isEmpty()) {
          throw new MappingException(
              "is a relation within an embedded value. Declare it in "
                  + type.getSimpleName()
                  + " itself.");
        }
        relations.add(new RelationSpec(type, member, options.relation));
        return new Layout.Slot(member, null, null);
      }
      used.add(options);
      if (options.unique) {
        declaration.indexes.add(new Declaration.IndexOf(List.of(name), true));
      }
      if (source != null
          && source.properties().stream().anyMatch(part -> part.name().startsWith(name + "."))) {
        options.prefix = "*_";
      }
      if (options.prefix == null) {
        return new Layout.Slot(member, property(path, prefix, options), null);
      }
      if (member.type() == type
          || parents.stream().anyMatch(parent -> parent.type() == member.type())) {
        throw new MappingException("embeds a type within itself.");
      }
      return new Layout.Slot(
          member,
          null,
          layout(member.genericType(), path, prefix + options.prefix.replace("*", options.column)),
          options.neverAbsent);
    } catch (MappingException e) {
      faults.add(type.getSimpleName() + "." + name + " " + e.getMessage());
      return new Layout.Slot(member, null, null);
    }
  }

  private Property property(List<Member> path, String prefix, DeclaredMember options) {
    Member member = options.member;
    ValueType valueType = valueType(options);
    // The columns of an embedded value are all null when it is absent, primitives included.
    boolean required =
        options.required
            || options.role == Property.Role.VERSION
            || (path.size() == 1 && member.type().isPrimitive());
    int length =
        options.length == 0 && valueType.javaType() == Character.class ? 1 : options.length;
    ColumnSpec column =
        new ColumnSpec(
            prefix + options.column,
            new ColumnType(valueType.sqlType(), length, options.precision, options.scale),
            required,
            options.expression,
            options.defaultValue,
            options.defaultSql,
            options.comment,
            options.formerName);
    Property property =
        ACCESS.property(
            new PropertyParts(
                properties.size(),
                type.getSimpleName(),
                options.path,
                member.type(),
                getter(path),
                valueType,
                column,
                options.role,
                traits(options, path),
                null));
    properties.add(property);
    return property;
  }

  private static Set<PropertyParts.Trait> traits(DeclaredMember options, List<Member> path) {
    Set<PropertyParts.Trait> traits = EnumSet.noneOf(PropertyParts.Trait.class);
    if (path.stream().allMatch(Member::nonNull)) {
      traits.add(PropertyParts.Trait.NON_NULL);
    }
    if (options.defaultWhenNull) {
      traits.add(PropertyParts.Trait.DEFAULT_WHEN_NULL);
    }
    if (options.author) {
      traits.add(PropertyParts.Trait.AUTHOR);
    }
    if (options.markedKey) {
      traits.add(PropertyParts.Trait.MARKED_KEY);
    }
    if (options.generated) {
      traits.add(PropertyParts.Trait.GENERATED);
    }
    return traits;
  }

  private static Function<Object, @Nullable Object> getter(List<Member> path) {
    Member first = path.get(0);
    if (path.size() == 1) {
      return first::get;
    }
    Function<Object, @Nullable Object> rest = getter(path.subList(1, path.size()));
    return owner -> {
      Object embedded = first.get(owner);
      return embedded == null ? null : rest.apply(embedded);
    };
  }

  /** A projection's member is stored as its counterpart is, if it has that one's type. */
  private ValueType valueType(DeclaredMember options) {
    if (source != null) {
      Property original = source.findProperty(options.path).orElse(null);
      if (original == null) {
        throw new MappingException(
            "has no counterpart in "
                + source
                + ". Give it the name of one of its properties, or fill it by select(...).with(...).");
      } else if (original.valueType().javaType() == Members.box(options.member.type())) {
        return original.valueType();
      }
    }
    return options.valueType(ACCESS.declarationsOf(mappings).valueTypes());
  }

  private List<String> keyNames() {
    if (declaration.key != null) {
      return declaration.key;
    }
    List<String> marked = used.stream().filter(each -> each.id).map(each -> each.path).toList();
    return marked.isEmpty() && !under("id").isEmpty() ? List.of("id") : marked;
  }

  private List<Property> named(List<String> names) {
    for (String name : names) {
      if (under(name).isEmpty()) {
        faults.add("A key or index names '%s', which is not a stored property.".formatted(name));
      }
    }
    return names.stream().flatMap(name -> under(name).stream()).toList();
  }

  private List<Property> under(String name) {
    return properties.stream()
        .filter(property -> (property.name() + ".").startsWith(name + "."))
        .toList();
  }

  private void requireKnown(Collection<String> names) {
    for (String name : names) {
      if (!seen.contains(name)) {
        faults.add(
            "The Mapping names '%s', which is not a property. There are: %s."
                .formatted(name, String.join(", ", new TreeSet<>(seen))));
      }
    }
  }
}
