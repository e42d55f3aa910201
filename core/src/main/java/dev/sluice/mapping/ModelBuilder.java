package dev.sluice.mapping;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.internal.Member;
import dev.sluice.mapping.internal.Members;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a {@link Model}, gathering every fault so that one error lists them all. */
final class ModelBuilder<T> {
  private final Class<T> type;
  private final Declaration declaration;
  private final Mappings mappings;
  private final @Nullable Model<?> source;
  private final List<Property> properties = new ArrayList<>();
  private final List<RelationSpec> relations = new ArrayList<>();
  private final List<String> markedKey = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();
  private final List<String> faults = new ArrayList<>();

  /** With a {@code source}, the class is a projection that takes its columns from there. */
  ModelBuilder(
      Class<T> type, Declaration declaration, Mappings mappings, @Nullable Model<?> source) {
    this.type = type;
    this.declaration = declaration;
    this.mappings = mappings;
    this.source = source;
  }

  Model<T> build() {
    Layout layout = layout(type, List.of(), "");
    requireKnown(declaration.properties.keySet());
    requireKnown(Objects.requireNonNullElse(declaration.only, List.of()));
    List<Property> key = named(keyNames());
    List<Model.Indexed> indexes =
        declaration.indexes.stream()
            .map(index -> new Model.Indexed(named(index.properties()), index.unique()))
            .toList();
    faults.addAll(ModelRules.faults(properties, key, indexes));
    ModelRules.requireNone(type, faults);
    Model.Parts parts =
        new Model.Parts(declaration.spec(), properties, key, indexes, List.copyOf(relations), null);
    return new Model<>(type, parts, requireNonNull(layout), mappings);
  }

  private @Nullable Layout layout(Class<?> owner, List<Member> parents, String prefix) {
    int from = properties.size();
    try {
      List<Layout.Slot> slots = new ArrayList<>();
      for (Member member : Members.of(owner)) {
        slots.add(slot(member, parents, prefix));
      }
      return new Layout(owner, slots, from, properties.size());
    } catch (MappingException e) {
      faults.add(String.valueOf(e.getMessage()));
      return null;
    }
  }

  private Layout.Slot slot(Member member, List<Member> parents, String prefix) {
    List<Member> path = Stream.concat(parents.stream(), Stream.of(member)).toList();
    String name = path.stream().map(Member::name).collect(joining("."));
    seen.add(name);
    try {
      PropertyOptions options = new PropertyOptions(member);
      declaration.properties.getOrDefault(name, unchanged -> {}).accept(options);
      if (options.ignored
          || (parents.isEmpty() && declaration.only != null && !declaration.only.contains(name))) {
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
        return new Layout.Slot(member, null, null, true);
      }
      if (options.id) {
        markedKey.add(name);
      }
      if (options.unique) {
        declaration.indexes.add(new Declaration.IndexOf(List.of(name), true));
      }
      if (source != null
          && source.properties().stream().anyMatch(part -> part.name().startsWith(name + "."))) {
        options.embedded("*_");
      }
      if (options.prefix == null) {
        return new Layout.Slot(member, property(name, path, prefix, options), null);
      }
      if (member.type() == type
          || parents.stream().anyMatch(parent -> parent.type() == member.type())) {
        throw new MappingException("embeds a type within itself.");
      }
      return new Layout.Slot(
          member,
          null,
          layout(member.type(), path, prefix + options.prefix.replace("*", options.column)));
    } catch (MappingException e) {
      faults.add(type.getSimpleName() + "." + name + " " + e.getMessage());
      return new Layout.Slot(member, null, null);
    }
  }

  private Property property(
      String name, List<Member> path, String prefix, PropertyOptions options) {
    Member member = path.get(path.size() - 1);
    ValueType valueType =
        source == null
            ? mappings.valueTypes().of(member, options)
            : borrowed(source, name, member, options);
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
        new Property(
            properties.size(),
            type.getSimpleName(),
            name,
            member.type(),
            getter(path),
            valueType,
            column,
            options.role);
    properties.add(property);
    return property;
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

  private ValueType borrowed(Model<?> from, String name, Member member, PropertyOptions options) {
    ValueType original =
        from.findProperty(name)
            .orElseThrow(
                () ->
                    new MappingException(
                        "has no counterpart in "
                            + from
                            + ". Give it the name of one of its properties."))
            .valueType();
    return original.javaType() == Members.box(member.type())
        ? original
        : mappings.valueTypes().of(member, options);
  }

  private List<String> keyNames() {
    if (declaration.key != null) {
      return declaration.key;
    }
    return markedKey.isEmpty() && !under("id").isEmpty() ? List.of("id") : markedKey;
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
