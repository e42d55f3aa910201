package dev.sluice.graph.internal.tree;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.InvalidInputException;
import dev.sluice.graph.internal.GraphTables;
import dev.sluice.graph.internal.plan.Changes;
import dev.sluice.graph.internal.plan.RowChange;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.rows.Keys;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** The side of a tree that refers to objects which it does not own: foreign keys and link rows. */
record References(GraphTables tables, Changes changes, RowFinder finder) {
  /**
   * Fills in the parts of a node's key that only the objects beside them give. False if one of
   * those is new, so that the node cannot have a row.
   */
  static boolean completeKey(Model<?> model, TreeNode node) {
    for (Relation relation : model.relations()) {
      Object parent =
          relation.type() != Relation.Type.BELONGS_TO
                  || Collections.disjoint(relation.ownKey(), model.key())
              ? null
              : relation.valueIn(node.given);
      if (parent != null) {
        @Nullable Object[] key = Keys.values(relation.targetKey(), parent);
        if (!Keys.isWhole(key)) {
          return false;
        } else if (!node.row.knows(relation.ownKey())) {
          node.row.set(relation.ownKey(), key);
        }
      }
    }
    return true;
  }

  /** Where a foreign key and the object beside it disagree, the one that was changed wins. */
  Mono<Void> parents(Relation relation, List<TreeNode> holders) {
    List<Property> reference = relation.ownKey();
    List<@Nullable Object[]> doubtful = new ArrayList<>();
    for (TreeNode node : holders) {
      @Nullable Object[] key = parentOf(relation, node).wanted(relation.targetKey());
      if (!Keys.same(key, node.row.wanted(reference))) {
        Collections.addAll(
            doubtful,
            key,
            node.row.wanted(reference),
            node.row.isNew() ? key : node.row.stored(reference));
      }
    }
    return finder
        .spellings(relation.target(), relation.targetKey(), doubtful)
        .doOnNext(spelling -> holders.forEach(node -> decide(relation, node, spelling)))
        .then();
  }

  /** Adds and removes link rows until they match the objects held. */
  Mono<Void> links(Relation relation, List<TreeNode> holders) {
    List<TreeNode> stored = holders.stream().filter(holder -> !holder.row.isNew()).toList();
    List<Property> to = relation.link().orElseThrow().to();
    return tables
        .links(relation, stored.stream().map(holder -> holder.row.storedObject()).toList())
        .flatMap(
            groups ->
                finder
                    .spellings(
                        relation.target(),
                        relation.targetKey(),
                        Stream.concat(
                                groups.stream()
                                    .flatMap(List::stream)
                                    .map(link -> Keys.values(to, link)),
                                holders.stream()
                                    .flatMap(holder -> targets(relation, holder))
                                    .map(target -> target.wanted(relation.targetKey())))
                            .toList())
                    .doOnNext(
                        spelling -> {
                          Iterator<List<Object>> next = groups.iterator();
                          holders.forEach(
                              holder ->
                                  relink(
                                      relation,
                                      holder,
                                      holder.row.isNew() ? List.of() : next.next(),
                                      spelling));
                        }))
        .then();
  }

  private void relink(
      Relation relation,
      TreeNode holder,
      List<Object> stored,
      Function<@Nullable Object[], Object> spelling) {
    Map<Object, Object> unwanted = new LinkedHashMap<>();
    Set<Object> seen = new HashSet<>();
    stored.forEach(
        link ->
            unwanted.put(
                spelling.apply(Keys.values(relation.link().orElseThrow().to(), link)), link));
    targets(relation, holder)
        .forEach(
            target -> {
              Object key =
                  target.isNew() ? target : spelling.apply(target.wanted(relation.targetKey()));
              if (seen.add(key) && unwanted.remove(key) == null) {
                changes.link(relation, holder.row, target, false);
              }
            });
    Function<Object, Object> linked = link -> Keys.in(relation.link().orElseThrow().to(), link);
    Set<Object> lacking =
        unwanted.values().stream().map(linked).collect(Collectors.toCollection(HashSet::new));
    tables
        .recentParts()
        .spareUnloaded(relation, holder.given, () -> stored.stream().map(linked), lacking);
    unwanted.values().removeIf(link -> !lacking.contains(linked.apply(link)));
    if (!unwanted.isEmpty() && !relation.canBeUnloaded(holder.given)) {
      throw DroppedChildren.perhapsNotLoaded(relation);
    }
    unwanted.values().forEach(link -> changes.unlink(relation, link));
  }

  private static void decide(
      Relation relation, TreeNode node, Function<@Nullable Object[], Object> spelling) {
    List<Property> reference = relation.ownKey();
    RowChange row = node.row;
    RowChange parent = parentOf(relation, node);
    if (parent.isNew()) {
      row.refer(reference, parent, relation.targetKey());
      return;
    }
    Object beside = spelling.apply(parent.wanted(relation.targetKey()));
    Object given = spelling.apply(row.wanted(reference));
    Object stored = row.isNew() ? null : spelling.apply(row.stored(reference));
    if (given.equals(beside)) {
      return;
    } else if (beside.equals(stored)) {
      node.related.put(relation, null);
    } else if (given.equals(stored) || !row.knows(reference)) {
      row.set(reference, parent.wanted(relation.targetKey()));
    } else {
      throw new InvalidInputException(
          relation
              + " and "
              + reference
              + " refer to different rows. Make them agree, or set "
              + relation
              + " to null.");
    }
  }

  private static RowChange parentOf(Relation relation, TreeNode node) {
    return targets(relation, node).findFirst().orElseThrow();
  }

  private static Stream<RowChange> targets(Relation relation, TreeNode node) {
    return requireNonNull(node.related.get(relation)).stream().map(target -> target.row);
  }
}
