package dev.sluice.conformance;

import dev.sluice.conformance.GraphModel.Pair;
import dev.sluice.conformance.GraphModel.Row;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A change to the model, both as the steps that were taken and as the state that they lead to. */
final class GraphEdit {
  sealed interface Step {}

  /** A new row with the new rows that it owns. Only those have a parent yet. */
  record Add(Row row, List<Add> owned) implements Step {}

  record Change(int tag, String code, int note) implements Step {}

  /** A foreign key goes from one parent to another, and either may be null. */
  record Point(int tag, GraphTie tie, Integer from, Integer to) implements Step {}

  record Link(Pair pair, boolean linked) implements Step {}

  record Delete(int tag, List<Integer> taken) implements Step {}

  final GraphModel before;
  final List<Step> steps = new ArrayList<>();
  GraphModel after;

  GraphEdit(GraphModel before) {
    this.before = before;
    this.after = before.copy();
  }

  /** Takes some steps, and takes them back unless the edit is still acceptable. */
  void attempt(Runnable change, Predicate<GraphEdit> acceptable) {
    GraphModel earlier = after.copy();
    int taken = steps.size();
    change.run();
    if (steps.size() > taken && !acceptable.test(this)) {
      after = earlier;
      steps.subList(taken, steps.size()).clear();
    }
  }

  void change(Row row, String code, int note) {
    steps.add(new Change(row.tag, code, note));
    row.code = code;
    row.note = note;
  }

  void point(Row child, GraphTie tie, Integer parent) {
    steps.add(new Point(child.tag, tie, child.parents.get(tie), parent));
    child.parents.compute(tie, (same, old) -> parent);
  }

  void link(Pair pair, boolean linked) {
    steps.add(new Link(pair, linked));
    if (linked) {
      after.pairs.add(pair);
    } else {
      after.pairs.remove(pair);
    }
  }

  /** Deletes a row, after clearing the references to what goes that a delete would not clear. */
  void delete(Row doomed) {
    List<Integer> taken =
        after.rows.keySet().stream()
            .filter(tag -> after.isWithin(tag, List.of(doomed.tag)))
            .toList();
    for (Row row : after.where(row -> !taken.contains(row.tag))) {
      row.ties().stream()
          .filter(
              tie ->
                  tie.down == null
                      && row.parents.containsKey(tie)
                      && taken.contains(row.parents.get(tie)))
          .forEach(tie -> point(row, tie, null));
    }
    steps.add(new Delete(doomed.tag, taken));
    after.delete(doomed.tag);
  }

  /** Raises the version of each row that changed, and of those that are updated regardless. */
  void raiseVersions(Collection<Integer> regardless) {
    after.where(row -> !row.isNew() && row.table.hasVersion()).stream()
        .filter(row -> regardless.contains(row.tag) || row.differsFrom(before.row(row.tag)))
        .forEach(row -> row.version++);
  }

  /** The other row that had this row's code before the edit, or null. */
  Row formerHolder(Row row) {
    return before.rows.values().stream()
        .filter(
            old ->
                old.table == row.table
                    && old.tag != row.tag
                    && row.code != null
                    && row.code.equals(old.code))
        .findFirst()
        .orElse(null);
  }

  /** Whether any row takes a unique value from another: its code, or its place in a has-one. */
  boolean handsOver() {
    return after.rows.values().stream()
        .anyMatch(
            row ->
                formerHolder(row) != null
                    || row.parents.entrySet().stream()
                        .anyMatch(
                            parent ->
                                parent.getKey().isToOne()
                                    && before.children(parent.getValue(), parent.getKey()).stream()
                                        .anyMatch(old -> old.tag != row.tag)));
  }

  /** Whether codes that cannot be null go round in a ring, which a database may refuse. */
  boolean swapsRequiredCodes() {
    for (Row start : after.where(row -> row.table.requiresCode())) {
      for (Row old = formerHolder(start);
          old != null && after.has(old.tag);
          old = formerHolder(after.row(old.tag))) {
        if (old.tag == start.tag) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public String toString() {
    return "before:"
        + before
        + steps.stream().map(step -> "\n  " + step).collect(Collectors.joining("", "\nsteps:", ""));
  }
}
