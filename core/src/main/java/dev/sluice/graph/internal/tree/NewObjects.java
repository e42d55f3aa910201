package dev.sluice.graph.internal.tree;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Relation;
import dev.sluice.table.rows.Keys;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives a new object one node, however often a tree refers to it: the same instance, an equal
 * record or, in a merge, one with the same alternate key.
 */
final class NewObjects {
  private final List<TreeNode> all;
  private final boolean merging;
  private final Set<Object> ownedInstances = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<Object, TreeNode> byAlternateKey = new HashMap<>();

  /**
   * Made for a class only once a new object of it is referred to, as comparing records is costly.
   */
  private final Map<Class<?>, Map<Object, TreeNode>> byClass = new HashMap<>();

  /**
   * @param all the nodes so far, to which it adds those that it makes
   */
  NewObjects(List<TreeNode> all, boolean merging) {
    this.all = all;
    this.merging = merging;
  }

  /** A root or an owned child is a row of its own, unless it has so far only been referred to. */
  TreeNode owned(Model<?> model, Object object, @Nullable Relation via) {
    if (!object.getClass().isRecord() && via != null && !ownedInstances.add(object)) {
      throw new InvalidInputException(
          via + " holds an object that is already in the tree. An object can have only one owner.");
    }
    Map<Object, TreeNode> shared = byClass.get(object.getClass());
    TreeNode referred = shared == null ? null : shared.get(object);
    // One that a merge has matched with a row was not followed, and is matched with it again.
    if (referred != null
        && referred.parent == null
        && (referred.givesValues || referred.row.isNew())) {
      return referred;
    }
    TreeNode node = made(new TreeNode(model, object, true));
    if (shared != null) {
      shared.putIfAbsent(object, node);
    }
    return node;
  }

  /** An object with no key, that the tree does not own at this place. */
  TreeNode referred(Model<?> model, Object object) {
    return byClass
        .computeIfAbsent(object.getClass(), this::index)
        .computeIfAbsent(object, first -> unified(model, object));
  }

  boolean has(Object object) {
    return byClass.computeIfAbsent(object.getClass(), this::index).containsKey(object);
  }

  TreeNode made(TreeNode node) {
    all.add(node);
    return node;
  }

  private TreeNode unified(Model<?> model, Object object) {
    List<Object> keys =
        !merging
            ? List.of()
            : model.uniqueKeys().stream()
                .filter(key -> Keys.isWholeIn(key, object))
                .<Object>map(key -> List.of(key, Keys.in(key, object)))
                .toList();
    TreeNode node =
        keys.stream()
            .map(byAlternateKey::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseGet(() -> made(new TreeNode(model, object, false)));
    keys.forEach(key -> byAlternateKey.putIfAbsent(key, node));
    return node;
  }

  /** The {@code equals} of a mutable object often looks only at the key that it still lacks. */
  private Map<Object, TreeNode> index(Class<?> type) {
    Map<Object, TreeNode> nodes = type.isRecord() ? new HashMap<>() : new IdentityHashMap<>();
    all.stream()
        .filter(node -> node.given.getClass() == type)
        .forEach(node -> nodes.putIfAbsent(node.given, node));
    return nodes;
  }
}
