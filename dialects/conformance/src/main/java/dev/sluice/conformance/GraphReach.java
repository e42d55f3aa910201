package dev.sluice.conformance;

import dev.sluice.conformance.GraphModel.Pair;
import dev.sluice.conformance.GraphModel.Row;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says which edits the trees of some roots can express, by the rules of the manual. */
record GraphReach(GraphEdit edit, List<Integer> roots) {
  boolean covers(Integer tag) {
    return edit.after.isWithin(tag, roots);
  }

  /** Whether trees that are loaded as far as needed say everything that the edit does. */
  boolean canSayAll() {
    return roots.stream()
            .allMatch(root -> edit.after.has(root) && !covers(edit.after.row(root).owner()))
        && edit.after.rows.values().stream().allMatch(this::canSay)
        && edit.before.rows.values().stream().allMatch(this::canSayWhatItLeft)
        && Stream.concat(edit.before.pairs.stream(), edit.after.pairs.stream())
            .allMatch(this::canSay);
  }

  /** Whether a list must be loaded, because of a change to it or anywhere below it. */
  boolean needs(Row parent, GraphTie tie) {
    return edit.after.children(parent.tag, tie).stream()
            .anyMatch(
                child ->
                    !Objects.equals(formerParent(child, tie), parent.tag)
                        || (tie.owns() && needs(child)))
        || edit.before.children(parent.tag, tie).stream().anyMatch(old -> isDropped(old, tie));
  }

  boolean needs(Row owner, GraphPairing pairing) {
    return !Set.copyOf(edit.after.targets(owner.tag, pairing))
        .equals(
            edit.before.targets(owner.tag, pairing).stream()
                .filter(edit.after::has)
                .collect(Collectors.toSet()));
  }

  /**
   * Whether each root may be in a chunk of its own. A new object that two chunks share would be
   * inserted twice, and a row that two chunks change would be stale in the second.
   */
  boolean canBeCut() {
    return edit.after.pairs.stream().noneMatch(pair -> edit.after.row(pair.target()).isNew())
        && edit.after.rows.values().stream()
            .allMatch(
                row ->
                    row.parents.entrySet().stream()
                            .noneMatch(
                                parent ->
                                    parent.getKey().down == null
                                        && edit.after.row(parent.getValue()).isNew())
                        && (row.table != GraphTable.CLERK
                            || changedTies(row).size() <= (covers(row.tag) ? 0 : 1)));
  }

  private boolean needs(Row row) {
    return row.differsFrom(edit.before.row(row.tag))
        || GraphTie.below(row.table).stream().anyMatch(tie -> needs(row, tie))
        || GraphPairing.of(row.table).stream().anyMatch(pairing -> needs(row, pairing));
  }

  private boolean canSay(Row row) {
    Row old = edit.before.row(row.tag);
    if (covers(row.tag) || !row.differsFrom(old)) {
      return true;
    } else if (old == null) {
      return !row.table.canBeOwned() && isMentioned(row);
    }
    return row.note == old.note
        && Objects.equals(row.code, old.code)
        && changedTies(row).stream()
            .allMatch(
                tie ->
                    tie.kind == GraphTie.Kind.LISTS
                        && (!row.parents.containsKey(tie) || covers(row.parents.get(tie))));
  }

  /** A has-one that is null is left alone, so it can lose its child only to another. */
  private boolean canSayWhatItLeft(Row old) {
    return (edit.after.has(old.tag) || old.owner() != null)
        && old.parents.entrySet().stream()
            .filter(
                parent ->
                    parent.getKey().down != null
                        && isDropped(old, parent.getKey())
                        && edit.after.has(parent.getValue()))
            .allMatch(
                parent ->
                    covers(parent.getValue())
                        && !(parent.getKey().isToOne()
                            && edit.after.children(parent.getValue(), parent.getKey()).isEmpty()));
  }

  private boolean canSay(Pair pair) {
    return covers(pair.owner())
        || !edit.after.has(pair.owner())
        || !edit.after.has(pair.target())
        || edit.before.pairs.contains(pair) == edit.after.pairs.contains(pair);
  }

  private boolean isMentioned(Row row) {
    return row.parents.values().stream().anyMatch(this::covers)
        || edit.after.pairs.stream()
            .anyMatch(pair -> pair.target() == row.tag && covers(pair.owner()))
        || !edit.after
            .where(other -> other.parents.containsValue(row.tag) && covers(other.tag))
            .isEmpty();
  }

  /** Whether a child left its parent without going to another. */
  private boolean isDropped(Row old, GraphTie tie) {
    return !edit.after.has(old.tag)
        || (!tie.owns() && !edit.after.row(old.tag).parents.containsKey(tie));
  }

  private List<GraphTie> changedTies(Row row) {
    return row.ties().stream()
        .filter(tie -> !Objects.equals(row.parents.get(tie), formerParent(row, tie)))
        .toList();
  }

  Integer formerParent(Row row, GraphTie tie) {
    return row.isNew() ? null : edit.before.row(row.tag).parents.get(tie);
  }
}
