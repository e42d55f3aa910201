package dev.sluice.graph.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.mapping.Relation;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** One object of a level that is being saved, and the handling of a level of them. */
final class TreeNode {
  final Object given;

  /** What its relations hold once their objects are saved. */
  final Map<String, @Nullable Object> relations = new HashMap<>();

  /** The object so far: as given, then with the keys that it has gained. */
  Object object;

  /** The object as it is stored, if it has a row. */
  @Nullable Object row;

  TreeNode(Object given) {
    this.given = given;
    this.object = given;
  }

  static List<TreeNode> holding(Relation relation, List<TreeNode> nodes) {
    return nodes.stream().filter(node -> relation.get(node.given) != null).toList();
  }

  static List<Object> targets(Relation relation, TreeNode node) {
    return requireNonNull(relation.get(node.given));
  }

  static List<Object> existing(List<TreeNode> nodes) {
    return nodes.stream().filter(node -> node.row != null).map(node -> node.object).toList();
  }

  /** Cuts the targets of all the nodes, in order, into each one's own. */
  static List<List<Object>> regroup(Relation relation, List<TreeNode> nodes, List<Object> targets) {
    Iterator<Object> next = targets.iterator();
    return nodes.stream()
        .map(node -> targets(relation, node).stream().map(given -> next.next()).toList())
        .toList();
  }

  static void hold(Relation relation, List<TreeNode> nodes, List<List<Object>> groups) {
    pair(
        nodes,
        groups,
        (node, targets) -> node.relations.put(relation.name(), relation.holding(targets)));
  }

  static Flux<Object> objects(List<TreeNode> nodes) {
    return Flux.fromIterable(nodes).map(node -> node.object);
  }

  static <A, B> void pair(List<A> first, List<B> second, BiConsumer<A, B> action) {
    for (int i = 0; i < first.size(); i++) {
      action.accept(first.get(i), second.get(i));
    }
  }
}
