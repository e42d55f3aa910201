package dev.sluice.graph.internal;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Relation;
import dev.sluice.query.Include;
import dev.sluice.read.internal.Includes;
import dev.sluice.read.internal.PartialLists;
import dev.sluice.read.internal.RelatedRows;
import dev.sluice.read.internal.RelationLoader;
import dev.sluice.table.rows.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Loads relations for a page of objects, breadth first with one statement for each relation at each
 * level, and then builds the objects from the leaves up.
 */
public record GraphLoader(GraphTables tables) implements RelationLoader {

  /** A row at one depth beneath one root, however many paths lead there. */
  private static final class Node {
    final Model<?> model;
    final Node root;
    final int depth;
    final Map<Relation, List<Node>> children = new HashMap<>(2);

    /** How near to this node's root each row has been met. */
    final Map<Object, Integer> nearest;

    /** The relations of which only some objects are loaded. */
    List<Relation> partial = List.of();

    Object object;

    Node(Model<?> model, Object object, @Nullable Node parent) {
      this.model = model;
      this.object = object;
      this.root = parent == null ? this : parent.root;
      this.depth = parent == null ? 0 : parent.depth + 1;
      this.nearest = parent == null ? new HashMap<>() : parent.nearest;
    }

    boolean wasMetNearerTheRoot() {
      return !model.key().isEmpty()
          && nearest.merge(List.of(model.table(), Keys.in(model.key(), object)), depth, Math::min)
              < depth;
    }

    void assemble() {
      if (children.isEmpty()) {
        return;
      }
      Map<String, @Nullable Object> values = new HashMap<>(4);
      children.forEach(
          (relation, nodes) -> {
            List<Object> objects = new ArrayList<>(nodes.size());
            nodes.forEach(node -> objects.add(node.object));
            values.put(
                relation.name(),
                partial.contains(relation)
                    ? PartialLists.holdingSome(relation, object, objects)
                    : relation.holding(objects));
          });
      object = model.copy(object, values);
      partial.forEach(
          relation -> PartialLists.requireKept(relation, object, values.get(relation.name())));
    }
  }

  /** The objects that one relation led to, and what is to be loaded from them. */
  private record Level(
      Model<?> model, List<Node> nodes, List<Include<?>> includes, @Nullable Relation via) {}

  /** A relation to follow, and the includes that ask for it. */
  private record Step(Relation relation, List<Include<?>> includes) {
    /** Whether several owners can lead to one row, which then has one node beneath each root. */
    boolean mayConverge() {
      return relation.type() == Relation.Type.BELONGS_TO
          || relation.link().isPresent()
          || includes.stream().anyMatch(each -> each.depth() > 1 || !each.nested().isEmpty());
    }
  }

  @Override
  public <T> Flux<T> load(Model<T> model, List<Include<?>> includes, Flux<T> objects) {
    return Flux.defer(
        () -> {
          check(model, includes);
          return RelatedRows.inPages(
              tables.environment(), objects, page -> fill(model, includes, page));
        });
  }

  /** A wrong name is an error even if there are no objects to load it for. */
  private static void check(Model<?> model, List<Include<?>> includes) {
    includes.stream()
        .filter(include -> !include.relation().equals(Include.ALL))
        .forEach(include -> check(model.relation(include.relation()).target(), include.nested()));
  }

  private <T> Mono<List<T>> fill(Model<T> model, List<Include<?>> includes, List<T> page) {
    List<Node> roots = page.stream().map(object -> new Node(model, object, null)).toList();
    return Mono.just(List.of(new Level(model, roots, includes, null)))
        .expand(this::below)
        .collectList()
        .map(
            depths -> {
              for (int i = depths.size() - 1; i >= 0; i--) {
                depths.get(i).forEach(level -> level.nodes.forEach(Node::assemble));
              }
              return roots.stream().map(root -> model.type().cast(root.object)).toList();
            });
  }

  /** The next depth. Paths that come to the same step take it together, or they would multiply. */
  private Mono<List<Level>> below(List<Level> levels) {
    Map<Step, List<Node>> steps = new LinkedHashMap<>();
    for (Level level : levels) {
      wanted(level).forEach((relation, includes) -> plan(level, relation, includes, steps));
    }
    return Flux.fromIterable(steps.entrySet())
        .filter(step -> !step.getKey().includes.isEmpty() && !step.getValue().isEmpty())
        .concatMap(step -> follow(step.getKey(), step.getValue()))
        .collectList()
        .filter(next -> !next.isEmpty());
  }

  private static Map<Relation, List<Include<?>>> wanted(Level level) {
    Map<Relation, List<Include<?>>> wanted = new LinkedHashMap<>();
    for (Include<?> include : level.includes) {
      List<Relation> relations =
          include.relation().equals(Include.ALL)
              ? level.model.relations().stream()
                  .filter(relation -> level.via == null || !relation.mirrors(level.via))
                  .toList()
              : List.of(level.model.relation(include.relation()));
      relations.forEach(
          relation -> wanted.computeIfAbsent(relation, first -> new ArrayList<>()).add(include));
    }
    return wanted;
  }

  /** An include that repeats stops at an object that has been met; any other goes on. */
  private static void plan(
      Level level, Relation relation, List<Include<?>> includes, Map<Step, List<Node>> steps) {
    List<Include<?>> once =
        includes.stream()
            .filter(include -> include.depth() == 1 && !include.relation().equals(Include.ALL))
            .toList();
    List<Node> fresh = steps.computeIfAbsent(new Step(relation, includes), k -> new ArrayList<>());
    List<Node> met = steps.computeIfAbsent(new Step(relation, once), k -> new ArrayList<>());
    for (Node node : level.nodes) {
      if (relation.isIn(node.object)) {
        (once.size() < includes.size() && node.wasMetNearerTheRoot() ? met : fresh).add(node);
      }
    }
  }

  private Mono<Level> follow(Step step, List<Node> owners) {
    Model<?> target = step.relation.target();
    List<Include<?>> next = Includes.below(step.includes);
    boolean partial = Includes.leaveOut(step.includes);
    return tables
        .related(step.relation, step.includes, owners.stream().map(node -> node.object).toList())
        .map(
            groups -> {
              List<Node> all = new ArrayList<>();
              Map<Object, Node> shared = new HashMap<>();
              for (int i = 0; i < groups.size(); i++) {
                Node owner = owners.get(i);
                List<Node> children = new ArrayList<>(groups.get(i).size());
                for (Object child : groups.get(i)) {
                  Node node = new Node(target, child, owner);
                  Node known =
                      owner.depth == 0 || target.key().isEmpty() || !step.mayConverge()
                          ? null
                          : shared.putIfAbsent(
                              List.of(node.root, Keys.in(target.key(), child)), node);
                  if (known == null) {
                    all.add(node);
                  }
                  children.add(known == null ? node : known);
                }
                owner.children.put(step.relation, children);
                tables.recentParts().note(step.relation, owner.object, groups.get(i), partial);
                if (partial) {
                  owner.partial =
                      Stream.concat(owner.partial.stream(), Stream.of(step.relation)).toList();
                }
              }
              return new Level(target, all, next, step.relation);
            });
  }
}
