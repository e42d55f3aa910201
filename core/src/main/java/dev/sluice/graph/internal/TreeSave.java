package dev.sluice.graph.internal;

import static dev.sluice.graph.internal.TreeNode.existing;
import static dev.sluice.graph.internal.TreeNode.hold;
import static dev.sluice.graph.internal.TreeNode.holding;
import static dev.sluice.graph.internal.TreeNode.objects;
import static dev.sluice.graph.internal.TreeNode.pair;
import static dev.sluice.graph.internal.TreeNode.regroup;
import static dev.sluice.graph.internal.TreeNode.targets;
import static java.util.Objects.requireNonNull;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.StaleException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.Keys;
import dev.sluice.write.EntityWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Saves one chunk of trees a level at a time: what the objects refer to, then the objects, then
 * what refers to them. Nothing given is changed; each step gives copies.
 */
final class TreeSave {
  enum Mode {
    INSERT,
    /** Each object has a row, which is updated whether or not it differs. */
    UPDATE,
    /** Each object is inserted if it has no row, and updated if it differs from its row. */
    MERGE
  }

  private final Tables tables;
  private final boolean returning;
  private final References references;

  /** Null when the trees are new, so that no child has a row yet. */
  private final @Nullable Drops drops;

  /** Every object given so far, as given. */
  private final Set<Object> met = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The owned objects met so far. Mutable ones can form a ring. */
  private final Set<Object> entered = Collections.newSetFromMap(new IdentityHashMap<>());

  /**
   * With {@code returning} the result is the tree as stored; otherwise only its keys can be relied
   * on.
   */
  TreeSave(Tables tables, boolean returning, @Nullable Drops drops) {
    this.drops = drops;
    this.tables = tables;
    this.returning = returning;
    this.references = new References(tables, this);
  }

  Mono<List<Object>> save(
      Model<?> model, List<Object> objects, Mode mode, int depth, @Nullable Relation via) {
    if (objects.isEmpty()) {
      return Mono.just(objects);
    }
    List<TreeNode> nodes = objects.stream().map(TreeNode::new).toList();
    met.addAll(objects);
    if (via != null) {
      requireNothingNewBehind(model, nodes, via);
    }
    List<Relation> relations =
        depth == 0
            ? List.of()
            : model.relations().stream()
                .filter(relation -> via == null || !relation.mirrors(via))
                .toList();
    Map<Boolean, List<Relation>> isParent =
        relations.stream()
            .collect(
                Collectors.partitioningBy(relation -> relation.type() == Relation.Type.BELONGS_TO));
    List<Relation> below = requireNonNull(isParent.get(false));
    boolean needsKeys = returning || !below.isEmpty() || (via != null && !via.isOwned());
    return (mode == Mode.INSERT
            ? Mono.empty()
            : tables
                .stored(model, objects)
                .doOnNext(
                    rows ->
                        pair(
                            nodes,
                            rows,
                            (node, row) -> node.row = row.isEmpty() ? null : row.get(0))))
        .thenMany(
            Flux.fromIterable(requireNonNull(isParent.get(true)))
                .concatMap(
                    relation -> references.parents(relation, holding(relation, nodes), depth - 1)))
        .then(Mono.defer(() -> write(model, nodes, mode, needsKeys)))
        .thenMany(
            Flux.fromIterable(below)
                .concatMap(
                    relation ->
                        relation.link().isPresent()
                            ? references.links(relation, holding(relation, nodes), depth - 1)
                            : children(relation, holding(relation, nodes), depth - 1)))
        .then(
            Mono.fromSupplier(
                () ->
                    nodes.stream()
                        .<Object>map(
                            node ->
                                returning && !node.relations.isEmpty()
                                    ? model.copy(node.object, node.relations)
                                    : node.object)
                        .toList()));
  }

  private Mono<Void> write(Model<?> model, List<TreeNode> nodes, Mode mode, boolean needsKeys) {
    EntityWriter<Object, Void> writer = tables.writer(model);
    List<TreeNode> fresh =
        nodes.stream().filter(node -> mode != Mode.UPDATE && node.row == null).toList();
    requireNotDeleted(model, fresh);
    List<TreeNode> kept =
        nodes.stream().filter(node -> mode == Mode.UPDATE || node.row != null).toList();
    List<TreeNode> changed =
        kept.stream().filter(node -> mode == Mode.UPDATE || differs(model, node)).toList();
    Mono<?> update = changed.isEmpty() ? Mono.empty() : writer.updateAll(objects(changed));
    Mono<?> reread =
        !returning
            ? Mono.empty()
            : tables
                .stored(model, changed.stream().map(node -> node.object).toList())
                .doOnNext(rows -> pair(changed, rows, (node, row) -> node.row = row.get(0)))
                .doOnNext(
                    rows ->
                        kept.forEach(
                            node ->
                                node.object =
                                    model.build(
                                        model.stored(requireNonNull(node.row)), node.object)));
    Mono<?> insert =
        fresh.isEmpty()
            ? Mono.empty()
            : !needsKeys
                ? writer.insertAll(objects(fresh))
                : writer
                    .insertAllReturning(objects(fresh))
                    .collectList()
                    .doOnNext(rows -> pair(fresh, rows, (node, row) -> node.object = row));
    return update.then(reread).then(insert).then();
  }

  /** A version that differs counts, so that a stale copy is refused even if it changes nothing. */
  private static boolean differs(Model<?> model, TreeNode node) {
    Object row = requireNonNull(node.row);
    List<Property> version = model.version().stream().toList();
    return !Values.changed(model, Values.snapshot(model, row), Values.snapshot(model, node.object))
            .isEmpty()
        || !Keys.in(version, row).equals(Keys.in(version, node.object));
  }

  private Mono<Void> children(Relation relation, List<TreeNode> nodes, int depth) {
    Model<?> target = relation.target();
    List<Object> children = new ArrayList<>();
    for (TreeNode node : nodes) {
      @Nullable Object[] key = Keys.values(relation.ownKey(), node.object);
      for (Object child : targets(relation, node)) {
        if (relation.isOwned() && !child.getClass().isRecord() && !entered.add(child)) {
          throw new InvalidInputException(
              relation
                  + " holds an object that is already in the tree. An object can have only one owner.");
        }
        met.add(child);
        children.add(Values.with(target, child, relation.targetKey(), key));
        if (drops != null) {
          drops.keep(target, child);
        }
      }
    }
    Set<Object> keys =
        children.stream().map(child -> Keys.in(target.key(), child)).collect(Collectors.toSet());
    List<Object> existing = existing(nodes);
    Mono<?> drop =
        tables
            .related(relation, List.of(), existing)
            .map(
                groups ->
                    groups.stream()
                        .flatMap(List::stream)
                        .filter(child -> !keys.contains(Keys.in(target.key(), child)))
                        .toList())
            .filter(dropped -> !dropped.isEmpty())
            .flatMap(dropped -> requireNonNull(drops).drop(relation, dropped));
    Mono<List<Object>> save =
        Mono.defer(
            () ->
                relation.isOwned()
                    ? save(
                        target, children, drops == null ? Mode.INSERT : Mode.MERGE, depth, relation)
                    : adopt(relation, children, depth));
    return drop.then(save)
        .doOnNext(saved -> hold(relation, nodes, regroup(relation, nodes, saved)))
        .then();
  }

  /**
   * Writes nothing but the reference of children that are not owned, and inserts those that are
   * new.
   */
  private Mono<List<Object>> adopt(Relation relation, List<Object> children, int depth) {
    Model<?> target = relation.target();
    List<Property> reference = relation.targetKey();
    List<Object> old = children.stream().filter(child -> !Values.isNew(target, child)).toList();
    return tables
        .stored(target, old)
        .flatMap(
            rows -> {
              List<Object> moved = new ArrayList<>();
              pair(
                  old,
                  rows,
                  (child, row) -> {
                    if (row.isEmpty()
                        || !Keys.in(reference, row.get(0)).equals(Keys.in(reference, child))) {
                      moved.add(child);
                    }
                  });
              return tables.writer(target, reference).updateAll(Flux.fromIterable(moved));
            })
        .then(tables.stored(target, returning ? old : List.of()))
        .zipWhen(
            rows ->
                save(
                    target,
                    children.stream().filter(child -> Values.isNew(target, child)).toList(),
                    Mode.INSERT,
                    depth,
                    relation))
        .map(
            both -> {
              Iterator<List<Object>> rows = both.getT1().iterator();
              Iterator<Object> inserted = both.getT2().iterator();
              return children.stream()
                  .map(
                      child ->
                          Values.isNew(target, child)
                              ? inserted.next()
                              : returning
                                  ? target.build(target.stored(rows.next().get(0)), child)
                                  : child)
                  .toList();
            });
  }

  /**
   * The way back to where an object was reached from is not followed, so nothing new may lie along
   * it.
   */
  private void requireNothingNewBehind(Model<?> model, List<TreeNode> nodes, Relation via) {
    for (Relation back : model.relations().stream().filter(via::mirrors).toList()) {
      if (holding(back, nodes).stream()
          .flatMap(node -> targets(back, node).stream())
          .anyMatch(other -> Values.isNew(back.target(), other) && !met.contains(other))) {
        throw new InvalidInputException(
            back
                + " holds a new object, but leads back the way that the tree was entered, by "
                + via
                + ". Write the tree from the other side, or set it to null.");
      }
    }
  }

  /** A child that was read with a version, and whose row is gone, was deleted by someone else. */
  private void requireNotDeleted(Model<?> model, List<TreeNode> fresh) {
    Property version = model.version().orElse(null);
    for (TreeNode node : fresh) {
      Object read =
          version == null
                  || drops == null
                  || Values.isNew(model, node.object)
                  || drops.hasDeleted(model, node.object)
              ? null
              : version.storedIn(node.object);
      if (version != null
          && read instanceof Number number
          && (number.longValue() > 0 || !version.declaredType().isPrimitive())) {
        throw new StaleException(
            "A " + model + " of the tree has been deleted since it was read. Read the tree again.");
      }
    }
  }
}
