package dev.sluice.graph.internal.tree;

import dev.sluice.graph.internal.plan.RowChange;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Relation;
import dev.sluice.read.internal.PartialLists;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One object of a tree, and the row that it stands for. */
final class TreeNode {
  final Object given;

  /** What its relations hold; null for one that turned out to be out of date. */
  final Map<Relation, @Nullable List<TreeNode>> related = new HashMap<>(2);

  RowChange row;

  /** The object whose list holds it, if its foreign key comes from there. */
  @Nullable TreeNode parent;

  /** Whether the tree gives its values, and does not just refer to it. */
  boolean givesValues;

  /** Whether its row has been looked for. */
  boolean entered;

  private @Nullable Object result;

  TreeNode(Model<?> model, Object given, boolean givesValues) {
    this.given = given;
    this.row = new RowChange(model, given);
    this.givesValues = givesValues;
  }

  /** An object that has a key and is only referred to, so that its row need not be read. */
  TreeNode asStored() {
    row = RowChange.of(row.model, given);
    result = given;
    return this;
  }

  /** The object as it is stored, once the tree is written. Only mutable ones can form a ring. */
  Object result() {
    if (result == null) {
      Model<?> model = row.model;
      Object saved = row.saved();
      Object flat =
          model.build(saved == null ? row.stored(model.properties()) : model.stored(saved), given);
      result = flat;
      Map<String, @Nullable Object> values = new HashMap<>();
      related.forEach(
          (relation, nodes) ->
              values.put(relation.name(), nodes == null ? null : holding(relation, flat, nodes)));
      result = values.isEmpty() ? flat : model.assign(flat, model.copy(flat, values));
    }
    return result;
  }

  private @Nullable Object holding(Relation relation, Object stored, List<TreeNode> nodes) {
    List<Object> objects = nodes.stream().map(TreeNode::result).toList();
    return PartialLists.shown(relation, given).isPresent()
        ? PartialLists.holdingSome(relation, stored, objects)
        : relation.holding(objects);
  }
}
