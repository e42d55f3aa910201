package dev.sluice.generator.model;

import dev.sluice.generator.domain.Association;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Constraints;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.ValueForm;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.Relation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the keys and the relationships together, as each needs the other: a key may hold a
 * reference, whose foreign key copies another key.
 */
final class Relationships {
  /** One reference, as a member of the class that the other reference leads to. */
  private record End(
      Node node,
      Entity owner,
      Entity target,
      boolean many,
      boolean mandatory,
      boolean owned,
      boolean navigable) {
    static End of(Node node, Entity owner, Entity target) {
      String multiplicity = node.text("multiplicity", "");
      if (!multiplicity.matches("1|0\\.\\.[1*]|")) {
        node.fault(
            "multiplicity", "has the multiplicity " + multiplicity + ". Use 1, 0..1 or 0..*.");
      }
      boolean many = multiplicity.endsWith("*");
      return new End(
          node,
          owner,
          target,
          many,
          multiplicity.equals("1"),
          node.flag("owned", false),
          node.flag("navigable", !many));
    }
  }

  /** A relationship. Unless it is many-to-many, {@code up} holds the foreign key. */
  private record Pair(Node node, End up, End down) {}

  private final Classes classes;
  private final List<Pair> pairs = new ArrayList<>();
  private final Map<Node, List<Attribute>> keys = new HashMap<>();
  private final Map<Pair, Constraints.Reference> foreignKeys = new HashMap<>();
  private final Set<Node> resolving = new HashSet<>();
  private final Set<Attribute> generatedIds = new HashSet<>();

  Relationships(Node family, Classes classes) {
    this.classes = classes;
    family.children(Tag.RELATIONSHIP).forEach(this::read);
    classes.declared().forEach(this::checkPrimaryKeys);
  }

  /** Gives the classes their keys, foreign keys and relations. */
  Constraints constraints() {
    for (Entity entity : classes.declared()) {
      for (Node node : keyNodes(entity)) {
        List<Attribute> key = members(entity, node);
        if (node.flag("primary", false)) {
          entity.key.addAll(key);
        } else {
          addUnique(entity, key);
        }
      }
    }
    List<Constraints.Reference> references = new ArrayList<>();
    List<Constraints.LinkTable> links = new ArrayList<>();
    for (Pair pair : pairs) {
      if (pair.up.many) {
        links.add(link(pair));
      } else {
        references.add(relate(pair));
      }
    }
    classes
        .declared()
        .forEach(
            entity ->
                entity.indexes.removeIf(
                    index -> Set.copyOf(index.attributes()).equals(Set.copyOf(entity.root().key))));
    return new Constraints(references, links);
  }

  boolean isGeneratedId(Attribute attribute) {
    return generatedIds.contains(attribute);
  }

  /** The key that an element's {@code key} names, or else the primary one. */
  List<Attribute> key(Entity entity, Node user) {
    String name = user.given("key");
    for (Entity owner : entity.lineage().stream().filter(classes::isDeclared).toList()) {
      for (Node node : keyNodes(owner)) {
        if (name == null ? node.flag("primary", false) : node.name().equals(name)) {
          return members(owner, node);
        }
      }
    }
    if (name != null) {
      user.fault(
          "key", "names the key %s, which %s lacks or has disabled.".formatted(name, entity.name));
    }
    return entity.root().key;
  }

  private void read(Node node) {
    List<Node> references = node.children(Tag.REFERENCE);
    List<Entity> targets =
        references.stream()
            .filter(each -> each.given("toObject") != null)
            .flatMap(each -> classes.named(each, "toObject", each.text("toObject", "")).stream())
            .toList();
    if (references.size() != 2) {
      node.fault("has " + references.size() + " references. Give it two, one for each direction.");
    } else if (targets.size() == 2) {
      End first = End.of(references.get(0), targets.get(1), targets.get(0));
      End second = End.of(references.get(1), targets.get(0), targets.get(1));
      Pair pair =
          holdsForeignKey(second, first)
              ? new Pair(node, second, first)
              : new Pair(node, first, second);
      Stream.of(pair.up, pair.down)
          .filter(end -> end.owned && (pair.up.many || end.equals(pair.up)))
          .forEach(
              end ->
                  end.node.fault(
                      "owned",
                      "cannot be owned, as its objects may have several owners, or own this one."));
      Stream.of(pair.up, pair.down)
          .filter(end -> end.node.given("key") != null && (pair.up.many || end.equals(pair.down)))
          .forEach(
              end ->
                  end.node.fault(
                      "key",
                      "names a key, which only the reference that holds a foreign key can do."));
      pairs.add(pair);
    }
  }

  /** The first trait in which they differ decides. */
  private static boolean holdsForeignKey(End one, End other) {
    return Comparator.comparing((End end) -> !end.many)
            .thenComparing(end -> !end.owned)
            .thenComparing(End::mandatory)
            .thenComparing(end -> end.node.given("key") != null)
            .thenComparing(End::navigable)
            .compare(one, other)
        > 0;
  }

  private void checkPrimaryKeys(Entity entity) {
    List<Node> primary =
        keyNodes(entity).stream().filter(node -> node.flag("primary", false)).toList();
    primary.stream()
        .skip(entity.parent == null ? 1 : 0)
        .forEach(
            node ->
                node.fault(
                    "is primary, but a hierarchy has one primary key, at its root. Make it an alternate key."));
    if (entity.parent == null && primary.isEmpty()) {
      Attribute id = new Attribute("id", "id", ValueForm.of(Long.class));
      id.required = true;
      id.filled = true;
      id.identity = true;
      if (entity.attribute("id").isPresent()) {
        classes
            .nodeOf(entity)
            .fault(
                "has no primary key, so it gets a generated id, and it has an attribute of that name. Declare a primary Key.");
      } else {
        classes.add(entity, id, classes.nodeOf(entity));
        Collections.rotate(entity.attributes, 1);
      }
      entity.key.add(id);
      generatedIds.add(id);
    }
  }

  private List<Node> keyNodes(Entity entity) {
    return classes.nodeOf(entity).children(Tag.KEY).stream()
        .filter(node -> !node.flag("disabled", false))
        .toList();
  }

  private List<Attribute> members(Entity entity, Node key) {
    List<Attribute> known = keys.get(key);
    if (known != null) {
      return known;
    } else if (!resolving.add(key)) {
      key.fault("holds a reference that leads back to this key. Take it out.");
      return List.of();
    }
    List<Node> members =
        key.children(Tag.MEMBER).stream().filter(each -> !each.flag("disabled", false)).toList();
    if (members.isEmpty()) {
      key.fault("has no Member. Add one.");
    }
    boolean primary = key.flag("primary", false);
    List<Attribute> all =
        members.stream()
            .flatMap(member -> member(entity, member, primary).stream())
            .distinct()
            .toList();
    List<Attribute> ordered =
        primary ? entity.allAttributes().stream().filter(all::contains).toList() : all;
    keys.put(key, ordered);
    return ordered;
  }

  private List<Attribute> member(Entity entity, Node member, boolean primary) {
    List<Attribute> parts =
        entity
            .attribute(member.name())
            .map(List::of)
            .or(
                () ->
                    pairs.stream()
                        .filter(
                            pair ->
                                !pair.up.many
                                    && pair.up.node.name().equals(member.name())
                                    && entity.lineage().contains(pair.up.owner))
                        .findFirst()
                        .map(pair -> foreignKey(pair).foreign()))
            .orElse(null);
    if (parts == null) {
      member.fault(
          "is neither an attribute of %s nor one of its references that hold a foreign key."
              .formatted(entity.name));
      return List.of();
    } else if (parts.stream()
        .anyMatch(
            part -> !part.persistent || !part.form.canBeKey() || (primary && !part.required))) {
      member.fault(
          "cannot be in this key. A member is persistent and no list, Binary or Json, and in a primary key it is mandatory.");
    }
    return parts;
  }

  private Constraints.Reference foreignKey(Pair pair) {
    Constraints.Reference known = foreignKeys.get(pair);
    if (known == null) {
      End up = pair.up;
      List<Attribute> referred = List.copyOf(key(up.target, up.node));
      known =
          new Constraints.Reference(
              up.owner,
              referred.stream().map(part -> copy(pair, part)).toList(),
              up.target,
              referred,
              pair.down.owned);
      foreignKeys.put(pair, known);
    }
    return known;
  }

  /**
   * An attribute that the class declares under the same name serves, and so can name the column.
   */
  private Attribute copy(Pair pair, Attribute part) {
    End up = pair.up;
    String name = up.node.name() + Words.capital(part.name);
    Attribute foreign =
        up.owner.attributes.stream()
            .filter(
                each -> each.name.equals(name) && each.persistent && each.form.equals(part.form))
            .findFirst()
            .orElse(null);
    if (foreign == null) {
      foreign = new Attribute(name, Words.snake(name), part.form);
      foreign.length = part.length;
      foreign.precision = part.precision;
      foreign.scale = part.scale;
      foreign.comment = up.node.comment();
      classes.add(up.owner, foreign, up.node);
    }
    foreign.required = up.mandatory;
    foreign.filled = part.filled || (pair.down.owned && pair.down.navigable);
    return foreign;
  }

  private Constraints.Reference relate(Pair pair) {
    Constraints.Reference key = foreignKey(pair);
    if (!pair.down.many) {
      addUnique(key.child(), key.foreign());
    }
    for (End end : List.of(pair.up, pair.down)) {
      Relation.Type type =
          end.equals(pair.up)
              ? Relation.Type.BELONGS_TO
              : end.many ? Relation.Type.HAS_MANY : Relation.Type.HAS_ONE;
      add(
          end,
          new Association(
              end.node.name(),
              type,
              end.target,
              key.foreign(),
              key.referred(),
              end.owned,
              end.mandatory,
              null,
              comment(pair, end)));
    }
    return key;
  }

  private Constraints.LinkTable link(Pair pair) {
    End up = pair.up;
    boolean alike = up.owner.root().equals(up.target.root());
    Association.Link link =
        new Association.Link(
            Words.snake(pair.node.name()), linkColumns(pair.down, alike), linkColumns(up, alike));
    classes.claimTable(pair.node, link.table());
    add(up, Association.manyToMany(up.node.name(), up.target, link, comment(pair, up)));
    add(
        pair.down,
        Association.manyToMany(
            pair.down.node.name(), up.owner, link.reversed(), comment(pair, pair.down)));
    return new Constraints.LinkTable(link, up.owner, up.target, pair.node.comment());
  }

  /** Within one table, only the references tell the two sides apart. */
  private static List<String> linkColumns(End end, boolean alike) {
    return alike
        ? end.target.primaryKey().stream()
            .map(part -> Words.snake(end.node.name()) + "_" + part.column)
            .toList()
        : Association.Link.conventional(end.target);
  }

  private void add(End end, Association association) {
    if (end.navigable) {
      classes.add(end.owner, association, end.node);
    }
  }

  private static @Nullable String comment(Pair pair, End end) {
    return end.node.comment() != null ? end.node.comment() : pair.node.comment();
  }

  private static void addUnique(Entity entity, List<Attribute> key) {
    if (entity.allIndexes().stream()
        .noneMatch(index -> Set.copyOf(index.attributes()).equals(Set.copyOf(key)))) {
      entity.indexes.add(new Entity.Indexed(key, true));
    }
  }
}
