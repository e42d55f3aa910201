package dev.sluice.graph.internal.tree;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.StaleException;
import dev.sluice.graph.internal.GraphTables;
import dev.sluice.graph.internal.plan.Changes;
import dev.sluice.graph.internal.plan.RowChange;
import dev.sluice.graph.internal.tree.DroppedChildren.Dropped;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.rows.Keys;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Goes through some trees a level at a time, and says which rows and links they stand for. */
final class TreeWalk {
  enum Mode {
    INSERT,
    /** Each root has a row. Any other object is inserted if it has none. */
    UPDATE,
    /**
     * A root need not have a row either, and objects with no key are matched by an alternate one.
     */
    MERGE
  }

  private record Level(Model<?> model, List<TreeNode> nodes, @Nullable Relation via, int depth) {}

  final Changes changes = new Changes();

  /** Stored children that are missing from their parent's list, and may turn up in another. */
  final List<Dropped> dropped = new ArrayList<>();

  /** Every node, parents before their children. */
  final List<TreeNode> nodes = new ArrayList<>();

  private final GraphTables tables;
  private final Mode mode;
  private final int maxDepth;
  private final DroppedChildren earlier;
  private final RowFinder finder;
  private final NewObjects newObjects;
  private final References references;
  private final Deque<Level> levels = new ArrayDeque<>();
  private final List<Runnable> atTheEnd = new ArrayList<>();
  private int entered;

  TreeWalk(GraphTables tables, Mode mode, int maxDepth, DroppedChildren earlier) {
    this.tables = tables;
    this.mode = mode;
    this.maxDepth = maxDepth;
    this.earlier = earlier;
    this.finder = new RowFinder(tables, changes, mode == Mode.MERGE);
    this.newObjects = new NewObjects(nodes, mode == Mode.MERGE);
    this.references = new References(tables, changes, finder);
  }

  /** Finds the rows of the roots by that key. */
  Mono<Void> from(Model<?> model, List<Property> key, List<Object> roots) {
    roots.forEach(root -> newObjects.owned(model, root, null));
    return enter(new Level(model, List.of(), null, 0), List.of(key))
        .then(
            Mono.defer(() -> levels.isEmpty() ? Mono.empty() : visit(levels.remove()))
                .repeat(() -> !levels.isEmpty())
                .then())
        .doOnSuccess(walked -> atTheEnd.forEach(Runnable::run));
  }

  /** Finds the rows of the nodes that were made since the last call, which lie at that level. */
  private Mono<Void> enter(Level level, List<List<Property>> keys) {
    List<TreeNode> fresh = List.copyOf(nodes.subList(entered, nodes.size()));
    entered = nodes.size();
    fresh.forEach(node -> node.entered = true);
    List<TreeNode> sought =
        fresh.stream()
            .filter(
                node ->
                    !node.givesValues
                        || (mode != Mode.INSERT && References.completeKey(level.model, node)))
            .toList();
    List<TreeNode> keyless =
        sought.stream().filter(node -> !node.row.knows(level.model.key())).toList();
    return Flux.fromIterable(keys)
        .concatMap(
            key ->
                finder.find(
                    level.model,
                    key,
                    level.via == null || key.equals(level.model.key()) ? sought : keyless))
        .then(
            Mono.fromRunnable(
                () ->
                    levels.add(
                        new Level(
                            level.model,
                            fresh.stream().filter(node -> settle(level, node)).toList(),
                            level.via,
                            level.depth))));
  }

  /** Adds the row of a node that has none. False if the tree only refers to the node's row. */
  private boolean settle(Level level, TreeNode node) {
    RowChange row = node.row;
    List<Property> key = row.model.key();
    row.rank = level.depth;
    if (!row.isNew()) {
      row.alwaysUpdated |= level.via == null;
      return node.givesValues;
    } else if (level.via == null && mode == Mode.UPDATE) {
      throw Trees.missing(level.model, row.knows(key));
    } else if (!node.givesValues && Keys.isWholeIn(key, node.given)) {
      return false;
    } else if (mode != Mode.INSERT && row.knows(key)) {
      earlier.requireNotDeleted(row, List.of(key));
      requireNotDeletedByOthers(node);
      RowChange twin = changes.find(row.model, row.wanted(key));
      if (twin != null
          && twin.isNew()
          && Keys.same(twin.wanted(row.model.properties()), row.wanted(row.model.properties()))) {
        node.row = twin;
        return true;
      }
    } else if (mode == Mode.MERGE) {
      earlier.requireNotDeleted(row, row.model.uniqueKeys());
    }
    changes.add(row).inTree = true;
    return true;
  }

  /** A foreign key may be part of the key that children refer to, so those are settled first. */
  private Mono<Void> visit(Level level) {
    Relation via = level.via;
    return Flux.fromStream(
            level.model.relations().stream()
                .sorted(
                    Comparator.comparing(relation -> relation.type() != Relation.Type.BELONGS_TO)))
        .concatMap(
            relation -> {
              List<TreeNode> holders =
                  level.nodes.stream()
                      .filter(node -> relation.valueIn(node.given) != null)
                      .filter(node -> !node.related.containsKey(relation))
                      .toList();
              if (via != null && relation.mirrors(via)) {
                atTheEnd.add(() -> requireNothingNewBehind(relation, holders, via));
                atTheEnd.add(() -> forgetKeylessBehind(relation, holders));
                return Mono.empty();
              }
              return holders.isEmpty() || level.depth == maxDepth
                  ? Mono.empty()
                  : follow(relation, holders, level.depth + 1);
            })
        .then();
  }

  private Mono<Void> follow(Relation relation, List<TreeNode> holders, int depth) {
    changes.heed(relation);
    Model<?> target = relation.target();
    boolean hasChildren = relation.link().isEmpty() && relation.type() != Relation.Type.BELONGS_TO;
    for (TreeNode holder : holders) {
      holder.related.put(
          relation,
          requireNonNull(relation.get(holder.given)).stream()
              .map(object -> nodeOf(relation, holder, object, hasChildren))
              .toList());
    }
    if (relation.isOwned()) {
      // One that was first reached from its own child has yet to have that list followed.
      List<TreeNode> metBefore =
          holders.stream()
              .flatMap(holder -> requireNonNull(holder.related.get(relation)).stream())
              .filter(node -> node.entered)
              .toList();
      levels.add(new Level(target, metBefore, relation, depth));
    }
    Mono<Void> entering =
        enter(
            new Level(target, List.of(), relation, depth),
            mode == Mode.MERGE ? target.uniqueKeys() : List.of(target.key()));
    if (!hasChildren) {
      return entering.then(
          Mono.defer(
              () ->
                  relation.link().isPresent()
                      ? references.links(relation, holders)
                      : references.parents(relation, holders)));
    }
    List<TreeNode> stored = holders.stream().filter(holder -> !holder.row.isNew()).toList();
    return tables
        .related(
            relation, List.of(), stored.stream().map(holder -> holder.row.storedObject()).toList())
        .doOnNext(
            groups ->
                groups.forEach(group -> group.forEach(child -> finder.remember(target, child))))
        .delayUntil(groups -> entering)
        .doOnNext(groups -> place(relation, holders, groups.iterator(), depth))
        .then();
  }

  private TreeNode nodeOf(Relation relation, TreeNode holder, Object object, boolean isChild) {
    Model<?> target = relation.target();
    boolean hasKey = Keys.isWholeIn(target.key(), object);
    TreeNode node =
        relation.isOwned()
            ? newObjects.owned(target, object, relation)
            : !hasKey
                ? newObjects.referred(target, object)
                : isChild
                    ? newObjects.made(new TreeNode(target, object, false))
                    : new TreeNode(target, object, false).asStored();
    if (isChild) {
      node.parent = relation.isOwned() ? holder : node.parent;
      node.row.refer(relation.targetKey(), holder.row, relation.ownKey());
    }
    return node;
  }

  /** Points each child at its parent, and notes the stored children that the parent lacks. */
  private void place(
      Relation relation, List<TreeNode> holders, Iterator<List<Object>> stored, int depth) {
    List<Property> key = relation.target().key();
    List<Property> reference = relation.targetKey();
    for (TreeNode holder : holders) {
      Map<Object, Object> former = new LinkedHashMap<>();
      List<Object> all = holder.row.isNew() ? List.of() : stored.next();
      all.forEach(child -> former.put(Keys.in(key, child), child));
      for (TreeNode child : requireNonNull(holder.related.get(relation))) {
        if (child.row.isNew() && !child.row.inTree && !child.givesValues) {
          atTheEnd.add(() -> adoptInserted(relation, holder, child));
        } else if (!child.row.isNew()) {
          child.row.refer(reference, holder.row, relation.ownKey());
          if (former.remove(Keys.of(child.row.stored(key))) != null
              && !holder.row.changes(relation.ownKey())) {
            // The database has said that it refers to this parent, however it spells the key.
            child.row.set(reference, child.row.stored(reference));
          }
        }
      }
      tables
          .recentParts()
          .spareUnloaded(
              relation,
              holder.given,
              () -> all.stream().map(child -> Keys.in(key, child)),
              former.keySet());
      boolean trusted = former.isEmpty() || relation.canBeUnloaded(holder.given);
      former.values().forEach(child -> dropped.add(new Dropped(relation, child, depth, trusted)));
    }
  }

  /** A child that is not owned and has no row must get one from another place in these trees. */
  private void adoptInserted(Relation relation, TreeNode holder, TreeNode child) {
    RowChange inserted =
        changes.find(relation.target(), Keys.values(relation.target().key(), child.given));
    if (inserted == null) {
      throw Trees.missing(relation.target(), true);
    }
    inserted.refer(relation.targetKey(), holder.row, relation.ownKey());
    child.row = inserted;
  }

  /** The way back to where an object was reached from is not followed. */
  private void requireNothingNewBehind(Relation back, List<TreeNode> holders, Relation via) {
    if (!holders.stream().flatMap(node -> keylessIn(back, node)).allMatch(newObjects::has)) {
      throw new InvalidInputException(
          back
              + " holds a new object, but leads back the way that the tree was entered, by "
              + via
              + ". Write the tree from the other side, or set it to null.");
    }
  }

  /** In the result, such an object would pass for another new one. */
  private static void forgetKeylessBehind(Relation back, List<TreeNode> holders) {
    holders.stream()
        .filter(node -> keylessIn(back, node).findAny().isPresent())
        .forEach(node -> node.related.putIfAbsent(back, null));
  }

  private static Stream<Object> keylessIn(Relation relation, TreeNode node) {
    return requireNonNull(relation.get(node.given)).stream()
        .filter(other -> !Keys.isWholeIn(relation.target().key(), other));
  }

  /** A child that was read with a version, and whose row is gone, was deleted by someone else. */
  private void requireNotDeletedByOthers(TreeNode node) {
    Model<?> model = node.row.model;
    Property version = model.version().orElse(null);
    if (version != null
        && node.parent != null
        && (mode == Mode.UPDATE || !node.parent.row.isNew())
        && Keys.same(node.row.wanted(model.key()), Keys.values(model.key(), node.given))
        && version.storedIn(node.given) instanceof Number number
        && (number.longValue() > 0 || !version.declaredType().isPrimitive())) {
      throw new StaleException(
          "A " + model + " of the tree has been deleted since it was read. Read the tree again.");
    }
  }
}
