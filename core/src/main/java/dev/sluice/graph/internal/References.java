package dev.sluice.graph.internal;

import static dev.sluice.graph.internal.TreeNode.existing;
import static dev.sluice.graph.internal.TreeNode.hold;
import static dev.sluice.graph.internal.TreeNode.pair;
import static dev.sluice.graph.internal.TreeNode.regroup;
import static dev.sluice.graph.internal.TreeNode.targets;
import static java.util.Objects.requireNonNull;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.Keys;
import dev.sluice.write.EntityWriter;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Saves the side of a tree that refers to objects it does not own: foreign keys and link rows. */
final class References {
  private final Tables tables;
  private final TreeSave tree;

  /** The new objects that are referred to and not owned, so that each is inserted once. */
  private final Map<Object, Optional<Object>> sharedRecords = new HashMap<>();

  /**
   * The same for mutable objects, whose {@code equals} often looks only at the key that they still
   * lack.
   */
  private final IdentityHashMap<Object, Optional<Object>> sharedInstances = new IdentityHashMap<>();

  References(Tables tables, TreeSave tree) {
    this.tables = tables;
    this.tree = tree;
  }

  /** Points each foreign key at the object beside it. */
  Mono<Void> parents(Relation relation, List<TreeNode> nodes, int depth) {
    return referred(relation, nodes, depth)
        .doOnNext(
            groups ->
                pair(
                    nodes,
                    groups,
                    (node, parent) -> {
                      List<Property> reference = relation.ownKey();
                      @Nullable Object[] key = Keys.values(relation.targetKey(), parent.get(0));
                      Object given = Keys.in(reference, node.object);
                      Object stored = node.row == null ? null : Keys.in(reference, node.row);
                      boolean isSet =
                          Keys.isWhole(Keys.values(reference, node.object))
                              && !Values.isNew(relation.target(), targets(relation, node).get(0));
                      if (given.equals(Keys.of(key))
                          || given.equals(stored)
                          || (!isSet && !Keys.of(key).equals(stored))) {
                        node.object = Values.with(relation.owner(), node.object, reference, key);
                        node.relations.put(relation.name(), parent.get(0));
                      } else if (Keys.of(key).equals(stored)) {
                        // Only the foreign key was changed, so the object beside it is out of date.
                        node.relations.put(relation.name(), null);
                      } else {
                        throw new InvalidInputException(
                            relation
                                + " and "
                                + reference
                                + " refer to different rows. Set one of them to null.");
                      }
                    }))
        .then();
  }

  /** Adds and removes link rows until they match the objects held. */
  Mono<Void> links(Relation relation, List<TreeNode> nodes, int depth) {
    Relation.Link link = relation.link().orElseThrow();
    EntityWriter<Object, Void> writer = tables.writer(link.model());
    return referred(relation, nodes, depth)
        .zipWhen(
            groups ->
                tables.lookup(
                    link.model(),
                    link.from(),
                    existing(nodes).stream()
                        .map(owner -> Keys.values(relation.ownKey(), owner))
                        .toList()))
        .flatMap(
            both -> {
              hold(relation, nodes, both.getT1());
              Map<Object, Object> wanted = new LinkedHashMap<>();
              pair(
                  nodes,
                  both.getT1(),
                  (node, targets) ->
                      targets.stream()
                          .map(target -> Values.link(relation, node.object, target))
                          .forEach(row -> wanted.put(Keys.of(row), row)));
              List<Object> dropped =
                  both.getT2().stream()
                      .flatMap(List::stream)
                      .filter(row -> wanted.remove(Keys.of(row)) == null)
                      .toList();
              return writer
                  .deleteAll(Flux.fromIterable(dropped))
                  .then(writer.insertAll(Flux.fromIterable(wanted.values())));
            })
        .then();
  }

  /** Each node's targets with their keys, after inserting those that had none. */
  private Mono<List<List<Object>>> referred(Relation relation, List<TreeNode> nodes, int depth) {
    Model<?> model = relation.target();
    List<Object> all = nodes.stream().flatMap(node -> targets(relation, node).stream()).toList();
    List<Object> fresh =
        all.stream()
            .filter(
                target ->
                    Values.isNew(model, target)
                        && shared(target).putIfAbsent(target, Optional.empty()) == null)
            .toList();
    return tree.save(model, fresh, TreeSave.Mode.INSERT, depth, relation)
        .map(
            saved -> {
              pair(fresh, saved, (target, row) -> shared(target).put(target, Optional.of(row)));
              List<Object> keyed =
                  all.stream()
                      .map(
                          target ->
                              !Values.isNew(model, target)
                                  ? target
                                  : requireNonNull(shared(target).get(target))
                                      .orElseThrow(
                                          () ->
                                              new InvalidInputException(
                                                  relation
                                                      + " is part of a ring of new objects, none of which can be inserted first. Insert one by itself.")))
                      .toList();
              return regroup(relation, nodes, keyed);
            });
  }

  private Map<Object, Optional<Object>> shared(Object target) {
    return target.getClass().isRecord() ? sharedRecords : sharedInstances;
  }
}
