package dev.sluice.conformance;

import dev.sluice.conformance.GraphModel.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Builds the trees that say an edit. Where there are several ways to say the same, it picks one at
 * random: a relation loaded or not, a foreign key or the object beside it, a key or an alternate
 * key.
 */
final class GraphObjects {
  /** Records cannot hold each other in a ring, which new rows without keys may need. */
  static final class RingOfRecords extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final GraphReach reach;
  private final GraphModel before;
  private final GraphModel after;
  private final GraphFamily family;
  private final GraphDice dice;
  private final Predicate<Row> keyless;
  private final Map<Integer, Object> made = new HashMap<>();
  private final Set<Integer> begun = new HashSet<>();

  /** The rows that are {@code keyless} are given without their key and version, for a merge. */
  GraphObjects(GraphReach reach, GraphFamily family, GraphDice dice, Predicate<Row> keyless) {
    this.reach = reach;
    this.before = reach.edit().before;
    this.after = reach.edit().after;
    this.family = family;
    this.dice = dice;
    this.keyless = keyless;
  }

  /**
   * Has a mutable row's object be this one, whose relations stay as read unless they are needed.
   */
  void startFrom(int tag, Object read) {
    made.put(tag, read);
  }

  /** A row's one instance, with what it owns. */
  Object tree(Row row) {
    if (!begun.add(row.tag)) {
      if (!made.containsKey(row.tag)) {
        throw new RingOfRecords();
      }
      return made.get(row.tag);
    }
    Map<String, Object> values = made.containsKey(row.tag) ? new HashMap<>() : unloaded(row);
    if (family.isMutable()) {
      made.computeIfAbsent(row.tag, tag -> family.make(row, Map.of()));
    }
    values.putAll(own(row));
    row.ties().forEach(tie -> values.putAll(reference(row, tie)));
    if (reach.covers(row.tag)) {
      values.putAll(relations(row));
    }
    made.put(
        row.tag,
        family.isMutable() ? family.with(made.get(row.tag), values) : family.make(row, values));
    return made.get(row.tag);
  }

  /** A copy of a row with no relation loaded. */
  Object alone(GraphModel model, Row row) {
    Map<String, Object> values = unloaded(row);
    values.putAll(model.values(row));
    values.putAll(own(row));
    return family.make(row, values);
  }

  private Map<String, Object> own(Row row) {
    Map<String, Object> values = GraphModel.ownValues(row);
    values.put("id", dice.spell(row, row.id));
    if (keyless.test(row)) {
      values.put("id", null);
      values.replace("version", null);
    }
    return values;
  }

  private Map<String, Object> relations(Row row) {
    Map<String, Object> values = new HashMap<>();
    for (GraphTie tie : GraphTie.below(row.table)) {
      if (dice.oneIn(2) || reach.needs(row, tie)) {
        List<Object> children = new ArrayList<>();
        dice.shuffled(after.children(row.tag, tie))
            .forEach(child -> children.add(tie.owns() ? tree(child) : mention(child)));
        values.put(tie.down, tie.isToOne() ? dice.pick(children) : children);
      }
    }
    for (GraphPairing pairing : GraphPairing.of(row.table)) {
      if (dice.oneIn(2) || reach.needs(row, pairing)) {
        List<Object> targets = new ArrayList<>();
        after.targets(row.tag, pairing).forEach(target -> targets.add(mention(after.row(target))));
        values.put(pairing.relation, targets);
      }
    }
    return values;
  }

  /** A row's foreign key and the object beside it. */
  private Map<String, Object> reference(Row row, GraphTie tie) {
    Row parent = after.row(row.parents.get(tie));
    Row former = before.row(reach.formerParent(row, tie));
    Map<String, Object> right = after.foreignKey(tie, row.parents.get(tie));
    Map<String, Object> stale = before.foreignKey(tie, reach.formerParent(row, tie));
    if (parent != null && tie.down != null && reach.covers(parent.tag)) {
      // The parent's list decides, so an owned child's own word does not count.
      Map<String, Object> values =
          !tie.owns() ? right : dice.pick(List.of(right, stale, after.foreignKey(tie, null)));
      if (tie.owns() && tie.up != null && family.isMutable() && dice.oneIn(2)) {
        values.put(tie.up, tree(parent));
      }
      return values;
    }
    if (parent != null && tie.isText()) {
      right.replaceAll((name, key) -> dice.spell(parent, key));
    }
    if (tie.up == null) {
      return right;
    }
    boolean needsObject = parent != null && parent.isNew() && parent.id == null;
    if (parent != null && (needsObject || dice.oneIn(2))) {
      Map<String, Object> values = tie.isText() || dice.oneIn(2) ? right : stale;
      values.put(tie.up, mention(parent));
      return values;
    } else if (former != null && !tie.isText() && dice.oneIn(3)) {
      right.put(tie.up, family.with(alone(before, former), Map.of("id", former.id)));
    }
    return right;
  }

  /** An object in a relation that does not own it: the instance in the tree, or else a copy. */
  private Object mention(Row row) {
    boolean canShare = reach.covers(row.tag) && (family.isMutable() || made.containsKey(row.tag));
    return row.id == null || (canShare && dice.oneIn(2)) ? tree(row) : alone(after, row);
  }

  private static Map<String, Object> unloaded(Row row) {
    Map<String, Object> values = new HashMap<>();
    GraphTie.below(row.table).forEach(tie -> values.put(tie.down, null));
    for (GraphPairing pairing : GraphPairing.values()) {
      if (pairing.owner == row.table) {
        values.put(pairing.relation, null);
      } else if (pairing.target == row.table && pairing.back != null) {
        values.put(pairing.back, null);
      }
    }
    return values;
  }
}
