package dev.sluice.generator.model;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.palantir.javapoet.ClassName;
import dev.sluice.generator.domain.Association;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Enumeration;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.TypeNames;
import dev.sluice.generator.domain.ValueForm;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.TableName;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the classes with their attributes and hierarchies. Keys and references come later. */
final class Classes {
  private final Types types;
  private final Map<String, Entity> byName = new LinkedHashMap<>();
  private final Map<Entity, Node> nodes = new LinkedHashMap<>();

  /** The element that gave rise to each attribute and relation. */
  private final IdentityHashMap<Object, Node> origins = new IdentityHashMap<>();

  private final Scope tables = Scope.exact();

  Classes(Node family, Types types) {
    this.types = types;
    family.children(Tag.CLASS).forEach(node -> declare(node, family.given("tablespace")));
    nodes.forEach(this::extend);
    for (Entity entity : declared()) {
      Node node = nodeOf(entity);
      entity.interfaces.addAll(types.list(node, "implements"));
      node.children(Tag.ATTRIBUTE).forEach(each -> add(entity, attribute(each), each));
      settle(entity, node);
    }
  }

  /** Those that the files declare, and the records that stand for concrete superclasses. */
  List<Entity> all() {
    return declared().stream().filter(each -> each.parent == null).flatMap(Entity::family).toList();
  }

  List<Entity> declared() {
    return List.copyOf(nodes.keySet());
  }

  Node nodeOf(Entity entity) {
    Node node = nodes.get(entity);
    return node != null ? node : nodeOf(requireNonNull(entity.parent));
  }

  boolean isDeclared(Entity entity) {
    return nodes.containsKey(entity);
  }

  Optional<Entity> named(Node node, String attribute, String name) {
    if (!byName.containsKey(name)) {
      node.fault(
          attribute,
          "names the class " + name + ", which the model lacks. Declare it, or include its file.");
    }
    return Optional.ofNullable(byName.get(name));
  }

  void add(Entity entity, Attribute attribute, Node origin) {
    entity.attributes.add(attribute);
    origins.put(attribute, origin);
  }

  void add(Entity entity, Association association, Node origin) {
    entity.associations.add(association);
    origins.put(association, origin);
  }

  void claimTable(Node node, String table) {
    if (!tables.add(table)) {
      node.fault(
          "table",
          "would have the table " + table + ", and so would something else. Name another.");
    }
  }

  /** Reports the properties and columns that clash, once all are known. */
  void check() {
    for (Entity entity : all()) {
      Scope names = Scope.ofProperties();
      entity.allAttributes().forEach(each -> requireFree(entity, each.name, names, each));
      entity.allAssociations().forEach(each -> requireFree(entity, each.name(), names, each));
      if (!entity.existing && entity.slots() > Entity.MOST_SLOTS) {
        nodeOf(entity).fault("has more properties than a record can hold. Split it.");
      }
      if (entity.parent == null) {
        checkTable(entity);
      }
    }
  }

  private void requireFree(Entity entity, String name, Scope names, Object member) {
    if (!Scope.isIdentifier(name) || !names.add(name)) {
      originOf(member)
          .fault(
              "would be the property %s of %s, which is taken or is no Java name. Choose another."
                  .formatted(name, entity.name));
    }
  }

  /** The classes of a hierarchy share a column only if they declare it alike. */
  private void checkTable(Entity root) {
    Map<String, Attribute> byColumn = new HashMap<>();
    Map<String, Attribute> byProperty = new HashMap<>();
    Scope discriminators = Scope.exact();
    for (Entity entity : root.family().toList()) {
      if (entity.concrete && !discriminators.add(entity.discriminator)) {
        nodeOf(entity)
            .fault(
                "discriminator",
                "has the discriminator of another class in its hierarchy. Change it.");
      }
      for (Attribute each :
          entity.attributes.stream().filter(attribute -> attribute.persistent).toList()) {
        Stream.of(byColumn.putIfAbsent(each.column, each), byProperty.putIfAbsent(each.name, each))
            .filter(other -> other != null && !definition(other).equals(definition(each)))
            .findFirst()
            .ifPresent(
                other ->
                    originOf(each)
                        .fault(
                            "shares its name or column with the one at %s, and differs from it. Declare them alike, or rename one."
                                .formatted(originOf(other).place)));
      }
    }
    Scope relations = Scope.exact();
    root.family()
        .flatMap(each -> each.associations.stream())
        .filter(each -> !relations.add(each.name()) || byProperty.containsKey(each.name()))
        .filter(each -> root.isInHierarchy())
        .forEach(
            each ->
                originOf(each)
                    .fault(
                        "has the name of another property in the hierarchy of "
                            + root.name
                            + ". Rename it."));
  }

  private static List<Object> definition(Attribute attribute) {
    return List.of(
        attribute.name,
        attribute.column,
        attribute.form.type(),
        attribute.columnType(),
        String.valueOf(attribute.comment));
  }

  private Node originOf(Object member) {
    return requireNonNull(origins.get(member));
  }

  private void declare(Node node, @Nullable String tablespace) {
    String existing = node.given("existing");
    ClassName type = types.declare(node, existing == null ? node.name() : node.name() + "Mapping");
    if (existing != null) {
      Optional<ClassName> theirs = TypeNames.className(existing, types.packageName);
      if (theirs.isEmpty()) {
        node.fault(
            "existing",
            "names '" + existing + "', which is no Java class. Spell it as in com.acme.Customer.");
      }
      type = theirs.orElse(type);
    }
    Entity entity = new Entity(node.name(), type);
    entity.existing = existing != null;
    entity.comment = node.comment();
    entity.table =
        new TableName(null, requireNonNullElse(node.given("table"), entity.table.name()));
    entity.discriminator = requireNonNullElse(node.given("discriminator"), entity.discriminator);
    entity.tablespace = node.given("tablespace") != null ? node.given("tablespace") : tablespace;
    byName.put(node.name(), entity);
    nodes.put(entity, node);
    types.add(node.name(), type);
  }

  private void extend(Entity entity, Node node) {
    Entity parent =
        Optional.ofNullable(node.given("extends"))
            .flatMap(name -> named(node, "extends", name))
            .orElse(null);
    if (parent == null) {
      claimTable(node, entity.table.name());
    } else if (parent.lineage().contains(entity)) {
      node.fault("extends", "extends itself, by way of " + parent.name + ". Break the ring.");
    } else if (parent.existing != entity.existing) {
      node.fault("extends", "and " + parent.name + " must both be existing or both be generated.");
    } else {
      entity.parent = parent;
      parent.subclasses.add(entity);
      Stream.of("table", "tablespace")
          .filter(attribute -> node.given(attribute) != null)
          .forEach(
              attribute ->
                  node.fault(
                      attribute,
                      "lies in the table of "
                          + parent.name
                          + ". Give the "
                          + attribute
                          + " at the root of the hierarchy."));
    }
  }

  /** A record has no subclasses, so a class with both objects and subclasses needs two types. */
  private void settle(Entity entity, Node node) {
    boolean isAbstract = node.flag("abstract", false);
    entity.concrete = !isAbstract && (entity.existing || entity.subclasses.isEmpty());
    if (isAbstract && entity.subclasses.isEmpty()) {
      node.fault("abstract", "is abstract, and has no subclass. Add one, or make it concrete.");
    } else if (!isAbstract && !entity.concrete) {
      Entity plain = new Entity("Plain" + entity.name, types.declare(node, "Plain" + entity.name));
      plain.parent = entity;
      plain.discriminator = entity.discriminator;
      plain.comment = "A " + entity.name + " that is of none of its subclasses.";
      entity.subclasses.add(0, plain);
    }
    if (entity.existing && (!node.children(Tag.METHOD).isEmpty() || !entity.interfaces.isEmpty())) {
      node.fault(
          "is an existing class, which gets no methods or interfaces. Write them in the class.");
    }
  }

  private Attribute attribute(Node node) {
    String spelled = node.text("type", "");
    Optional<ValueForm> form = types.stored(spelled);
    if (form.isEmpty()) {
      node.fault(
          "type",
          "has the type "
              + spelled
              + ". Use an enumeration or a type that Sluice stores; a class needs a Relationship.");
    }
    Attribute attribute =
        new Attribute(
            node.name(),
            requireNonNullElse(node.given("column"), Words.snake(node.name())),
            form.orElse(ValueForm.of(String.class)));
    attribute.persistent = node.flag("persistent", true);
    attribute.required = node.flag("mandatory", true) && attribute.persistent;
    attribute.comment = node.comment();
    int size = node.number("size");
    int precision = node.number("precision");
    Enumeration enumeration = attribute.form.enumeration();
    if (attribute.form.kind() == Kind.TEXT) {
      attribute.length = size == 0 && enumeration != null ? enumeration.size() : size;
      if (enumeration != null
          && size > 0
          && size != enumeration.size()
          && enumeration.options().stream().anyMatch(option -> option.code().length() > size)) {
        node.fault("size", "is too short for some codes of " + spelled + ". Raise its size.");
      }
    } else if (attribute.form.kind() == Kind.DECIMAL) {
      attribute.precision = size;
      attribute.scale = precision;
    }
    if (form.isPresent() && precision > attribute.precision) {
      node.fault(
          "precision", "has a precision, which needs a BigDecimal with a size at least as large.");
    }
    return attribute;
  }
}
