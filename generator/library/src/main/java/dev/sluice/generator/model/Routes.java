package dev.sluice.generator.model;

import static java.util.Objects.requireNonNull;

import dev.sluice.generator.domain.Association;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Route;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.TypeNames;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.Relation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads each {@code XMLSchema} as a route. */
record Routes(Classes classes, Relationships relationships, Types types) {
  private static final Pattern XML_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_.-]*");

  /** A nested step, and the class whose objects have it. */
  private record Nested(Entity owner, Route.Step step) {}

  Route read(Node node) {
    types.declare(node, node.name() + "XML");
    if (node.children(Tag.ELEMENT).isEmpty()) {
      node.fault("has no Element. Add one.");
    }
    List<Route.Step> steps = new ArrayList<>();
    Scope readers = Scope.ofClasses();
    for (Node top : node.children(Tag.ELEMENT)) {
      if (!XML_NAME.matcher(top.name()).matches() || !readers.add(Words.property(top.name()))) {
        top.fault(
            "has a name that XML does not allow, or that is too like another. Choose another.");
      }
      if (top.given("class") == null) {
        top.fault("is at the top, so it needs the attribute class.");
      } else {
        step(top, top.name(), null, false).ifPresent(steps::add);
      }
    }
    return new Route(node.name(), node.comment(), steps);
  }

  /** Beneath an element that may be stored already, so may every object that has a key. */
  private Optional<Route.Step> step(
      Node node, String name, @Nullable Association via, boolean beneathCheckDb) {
    List<Entity> allowed = allowed(node, via);
    if (allowed.isEmpty()) {
      return Optional.empty();
    }
    Entity base =
        allowed.get(0).lineage().stream()
            .filter(above -> allowed.stream().allMatch(each -> each.lineage().contains(above)))
            .reduce((far, near) -> near)
            .orElse(null);
    if (base == null) {
      node.fault(
          "class", "allows classes of different hierarchies. Give each an Element of its own.");
      return Optional.empty();
    }
    boolean checkDb = node.flag("checkDb", false);
    Route.Mode mode =
        node.flag("keyOnly", false)
            ? Route.Mode.KEY_ONLY
            : checkDb || (beneathCheckDb && !"".equals(node.text("key")))
                ? Route.Mode.CHECK_DB
                : Route.Mode.INSERT;
    boolean flat = node.flag("flatten", false);
    boolean many = via == null ? node.flag("collection", false) : via.isToMany();
    if (flat && (via == null || many || allowed.size() > 1)) {
      node.fault("flatten", "cannot be flattened, which takes a to-one reference to one class.");
    }
    if (mode == Route.Mode.KEY_ONLY && !node.children.isEmpty()) {
      node.fault("keyOnly", "has only its key, so it can have no nested elements.");
    }
    List<Nested> nested =
        node.children(Tag.ELEMENT).stream()
            .flatMap(child -> nested(child, base, allowed, checkDb || beneathCheckDb).stream())
            .toList();
    List<Route.Variant> variants =
        allowed.stream()
            .map(
                entity ->
                    variant(
                        node,
                        entity,
                        mode,
                        via == null || via.isBelongsTo() ? List.of() : via.foreign(),
                        nested.stream()
                            .filter(each -> entity.lineage().contains(each.owner))
                            .map(Nested::step)
                            .toList()))
            .toList();
    requireKnown(node, "attributes", allowed, List.of());
    requireKnown(node, "failIfNotLoaded", allowed, nested);
    Route.Step step =
        new Route.Step(
            name,
            via,
            base,
            many,
            flat,
            node.flag("coerceToNotSet", false),
            mode,
            variants,
            node.comment());
    for (Route.Variant variant : variants) {
      Scope paths = Scope.exact();
      Route.slots(step, variant).stream()
          .filter(slot -> !paths.add(slot.path()))
          .forEach(
              slot ->
                  node.fault("would hold " + slot.path() + " twice. Leave one out, or rename it."));
    }
    return Optional.of(step);
  }

  /** The concrete classes that may stand here. */
  private List<Entity> allowed(Node node, @Nullable Association via) {
    if (via != null && node.given("class") == null) {
      return via.target().family().filter(each -> each.concrete).toList();
    }
    Set<Entity> allowed = new LinkedHashSet<>();
    for (String item : TypeNames.split(node.text("class", "").replaceAll("!\\s+", "!"))) {
      classes
          .named(node, "class", item.replaceFirst("^!", ""))
          .ifPresent(
              named -> {
                List<Entity> found =
                    named
                        .family()
                        .filter(
                            each ->
                                each.concrete
                                    && (!item.startsWith("!")
                                        || each.equals(named)
                                        || (!classes.isDeclared(each)
                                            && named.equals(each.parent))))
                        .toList();
                if (found.isEmpty()) {
                  node.fault(
                      "class",
                      "allows only "
                          + named.name
                          + " itself, which is abstract. Name its subclasses.");
                } else if (via != null && !named.lineage().contains(via.target())) {
                  node.fault(
                      "class", "allows " + named.name + ", which is no " + via.target().name + ".");
                } else {
                  allowed.addAll(found);
                }
              });
    }
    return List.copyOf(allowed);
  }

  private Optional<Nested> nested(
      Node node, Entity base, List<Entity> allowed, boolean beneathCheckDb) {
    int dot = node.name().indexOf('.');
    String name = node.name().substring(dot + 1);
    Entity owner =
        dot < 0
            ? base
            : classes.named(node, "asMember", node.name().substring(0, dot)).orElse(null);
    if (owner == null) {
      return Optional.empty();
    }
    Association via =
        owner.allAssociations().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElse(null);
    if (allowed.stream().noneMatch(each -> each.lineage().contains(owner))) {
      node.fault(
          "follows a reference of " + owner.name + ", which the element around it does not allow.");
    } else if (via == null) {
      node.fault(
          "names no navigable reference of "
              + owner.name
              + ". Make it navigable, or write Subclass.name for a subclass's.");
    } else {
      return step(node, name, via, beneathCheckDb).map(step -> new Nested(owner, step));
    }
    return Optional.empty();
  }

  /** A foreign key is left out where the element around it, or one within it, gives its value. */
  private Route.Variant variant(
      Node node,
      Entity entity,
      Route.Mode mode,
      List<Attribute> fromOwner,
      List<Route.Step> nested) {
    List<Association> followed = nested.stream().map(step -> requireNonNull(step.via())).toList();
    Set<Attribute> implied = new HashSet<>(fromOwner);
    followed.stream()
        .filter(Association::isBelongsTo)
        .forEach(via -> implied.addAll(via.foreign()));
    List<Attribute> key = "".equals(node.text("key")) ? List.of() : relationships.key(entity, node);
    if ("".equals(node.text("key")) && mode != Route.Mode.INSERT) {
      node.fault("key", "has no key, which keyOnly and checkDb need. Name one.");
    }
    List<Attribute> attributes = key.stream().filter(each -> !implied.contains(each)).toList();
    List<Attribute> others =
        entity.allAttributes().stream()
            .filter(each -> !key.contains(each) && !implied.contains(each))
            .toList();
    List<String> chosen =
        select(
            node.text("attributes", "*"),
            Attribute.names(
                others.stream().filter(each -> !relationships.isGeneratedId(each)).toList()),
            mandatory(others));
    List<Attribute> elements =
        mode == Route.Mode.KEY_ONLY
            ? List.of()
            : others.stream().filter(each -> chosen.contains(each.name)).toList();
    List<Attribute> written = Stream.concat(attributes.stream(), elements.stream()).toList();
    List<String> present =
        Stream.concat(Attribute.names(written).stream(), nested.stream().map(Route.Step::name))
            .toList();
    List<String> mandatory =
        Stream.concat(
                mandatory(written).stream(),
                followed.stream().filter(Association::mandatory).map(Association::name))
            .toList();
    List<String> asked =
        mode == Route.Mode.KEY_ONLY
            ? present
            : select(node.text("failIfNotLoaded", "+"), present, mandatory);
    // Nothing tells an optional has-one that is absent from one that was not loaded.
    List<String> unknowable =
        followed.stream()
            .filter(via -> via.type() == Relation.Type.HAS_ONE && !via.mandatory())
            .map(Association::name)
            .filter(name -> !TypeNames.split(node.text("failIfNotLoaded", "")).contains(name))
            .toList();
    return new Route.Variant(
        entity,
        key,
        written,
        present.stream()
            .filter(name -> asked.contains(name) && !unknowable.contains(name))
            .toList(),
        nested);
  }

  private List<String> mandatory(List<Attribute> attributes) {
    return Attribute.names(
        attributes.stream()
            .filter(each -> each.required && !relationships.isGeneratedId(each))
            .toList());
  }

  /** A list of nothing but names to leave out starts from all. */
  private static List<String> select(String notation, List<String> all, List<String> mandatory) {
    List<String> items = TypeNames.split(notation);
    List<String> added =
        !items.isEmpty() && items.stream().allMatch(item -> item.startsWith("-"))
            ? all
            : items.stream()
                .flatMap(
                    item ->
                        item.equals("*")
                            ? all.stream()
                            : item.equals("+") ? mandatory.stream() : Stream.of(item))
                .toList();
    return added.stream().filter(name -> !items.contains("-" + name)).toList();
  }

  private static void requireKnown(
      Node node, String attribute, List<Entity> allowed, List<Nested> nested) {
    for (String item : TypeNames.split(node.text(attribute, ""))) {
      String name = item.replaceFirst("^-", "");
      if (!item.matches("[*+]")
          && allowed.stream().noneMatch(each -> each.attribute(name).isPresent())
          && nested.stream().noneMatch(each -> each.step.name().equals(name))) {
        node.fault(
            attribute,
            "lists '%s' in %s, which is no attribute of its classes. Follow a reference with a nested Element."
                .formatted(name, attribute));
      }
    }
  }
}
