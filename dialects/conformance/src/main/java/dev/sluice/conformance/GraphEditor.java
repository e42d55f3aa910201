package dev.sluice.conformance;

import dev.sluice.conformance.GraphModel.Pair;
import dev.sluice.conformance.GraphModel.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Makes random edits that keep the model a state that the tables could hold. */
final class GraphEditor {
  /** Beyond this many rows a graph mostly shrinks, so that a case stays cheap. */
  static final int CROWDED = 36;

  private final GraphEdit edit;
  private final GraphDice dice;
  private final Predicate<Row> inReach;

  /** An editor that starts each change from a row in reach. */
  GraphEditor(GraphEdit edit, GraphDice dice, Predicate<Row> inReach) {
    this.edit = edit;
    this.dice = dice;
    this.inReach = inReach;
  }

  /** Makes a few changes, and keeps those that leave the edit acceptable. */
  void editAtRandom(Predicate<GraphEdit> acceptable) {
    List<Consumer<Row>> changes =
        List.of(
            this::grow,
            this::grow,
            this::revise,
            this::takeCode,
            this::takeCode,
            this::moveHere,
            this::moveHere,
            this::moveHere,
            this::refer,
            this::refer,
            this::referBothWays,
            this::pair,
            this::pair,
            this::drop,
            this::replace,
            this::dissolve,
            this::release);
    for (int left = 1 + dice.below(dice.oneIn(3) ? 16 : 6); left > 0; left--) {
      edit.attempt(
          () -> {
            // Most changes need a row with relations.
            boolean any = dice.oneIn(2);
            Row row =
                pick(each -> inReach.test(each) && (any || !GraphTie.below(each.table).isEmpty()));
            if (row != null && edit.after.rows.size() > CROWDED && dice.oneIn(3)) {
              drop(row);
            } else if (row != null) {
              dice.pick(changes).accept(row);
            }
          },
          acceptable);
    }
  }

  /** Adds a row that has no parent, with some rows that it owns. */
  Row add(GraphTable table) {
    GraphEdit.Add add = sprout(table, null, 2);
    edit.steps.add(add);
    return edit.after.row(add.row().tag);
  }

  private GraphEdit.Add sprout(GraphTable table, Consumer<Row> place, int depth) {
    Row row = new Row(table, ++edit.after.counter);
    row.code = table.requiresCode() || !dice.oneIn(5) ? freshCode() : null;
    if (table == GraphTable.BIN || table == GraphTable.PIECE) {
      row.id = "k" + row.tag;
    } else if (table == GraphTable.LINE) {
      row.id = (long) row.tag;
    } else if ((table.canBeOwned() || table == GraphTable.FIRM) && dice.oneIn(4)) {
      row.id = (long) -row.tag;
    }
    if (place != null) {
      place.accept(row);
    }
    edit.after.rows.put(row.tag, row);
    List<GraphEdit.Add> owned = new ArrayList<>();
    for (GraphTie tie : GraphTie.below(table)) {
      long count = depth == 0 || !tie.owns() ? 0 : dice.below(tie.isToOne() || depth == 1 ? 2 : 3);
      for (long i = 1; i <= count; i++) {
        // The lines of different firms have the same numbers.
        long number = i;
        owned.add(
            sprout(
                tie.child,
                child -> {
                  child.parents.put(tie, row.tag);
                  child.id = tie == GraphTie.LINES ? (Object) number : child.id;
                },
                depth - 1));
      }
    }
    return new GraphEdit.Add(row.copy(), owned);
  }

  private void grow(Row parent) {
    GraphTie tie = dice.pick(GraphTie.below(parent.table));
    if (tie != null) {
      place(add(tie.child), tie, parent);
    }
  }

  private void revise(Row row) {
    boolean keepsCode = row.table == GraphTable.LABEL || dice.oneIn(2);
    edit.change(
        row,
        keepsCode ? row.code : row.table.requiresCode() || dice.oneIn(2) ? freshCode() : null,
        dice.below(3));
  }

  /** Takes another row's code, and gives that row its own or a fresh one. */
  private void takeCode(Row row) {
    Row other = pick(each -> each.table == row.table && each.tag != row.tag && inReach.test(each));
    if (other != null && row.table != GraphTable.LABEL) {
      String code = other.code;
      edit.change(other, dice.oneIn(3) ? freshCode() : row.code, other.note);
      edit.change(row, code, row.note);
    }
  }

  private void moveHere(Row parent) {
    GraphTie tie = dice.pick(GraphTie.below(parent.table));
    Row child = tie == null ? null : pick(each -> canMove(each, tie, parent));
    if (child != null) {
      place(child, tie, parent);
    }
  }

  private void refer(Row child) {
    GraphTie tie =
        dice.pick(child.ties().stream().filter(each -> !each.owns() && each.up != null).toList());
    if (tie != null) {
      Row parent = dice.oneIn(5) ? null : target(tie.parent);
      edit.point(child, tie, parent == null ? null : parent.tag);
    }
  }

  private void referBothWays(Row one) {
    GraphTie tie =
        dice.pick(
            one.ties().stream().filter(each -> !each.owns() && each.parent == each.child).toList());
    if (tie != null) {
      Row other = pick(each -> each.table == one.table && inReach.test(each));
      edit.point(one, tie, other.tag);
      edit.point(other, tie, one.tag);
    }
  }

  private void pair(Row owner) {
    GraphPairing pairing = dice.pick(GraphPairing.of(owner.table));
    if (pairing == null) {
      return;
    }
    Row target =
        dice.oneIn(2) ? edit.after.row(dice.pick(edit.after.targets(owner.tag, pairing))) : null;
    target = target == null ? target(pairing.target) : target;
    if (target != null) {
      Pair pair = new Pair(pairing, owner.tag, target.tag);
      boolean linked = edit.after.pairs.contains(pair);
      // Now and then it first asks for what is already so, and now and then it changes its mind.
      for (boolean wanted :
          dice.pick(
              List.of(
                  List.of(!linked),
                  List.of(!linked),
                  List.of(linked, !linked),
                  List.of(!linked, linked)))) {
        edit.link(pair, wanted);
      }
    }
  }

  private void release(Row parent) {
    GraphTie tie =
        dice.pick(GraphTie.below(parent.table).stream().filter(each -> !each.owns()).toList());
    Row child = tie == null ? null : dice.pick(edit.after.children(parent.tag, tie));
    if (child != null) {
      edit.point(child, tie, null);
    }
  }

  private void drop(Row row) {
    edit.delete(row);
  }

  /** Puts a new row in the place of one, with its code, and perhaps with one of its children. */
  private void replace(Row old) {
    GraphTie tie = dice.pick(old.parents.keySet().stream().filter(GraphTie::owns).toList());
    if (tie != null) {
      Row owner = edit.after.row(old.owner());
      Row successor = add(old.table);
      edit.point(successor, tie, owner.tag);
      if (dice.oneIn(2)) {
        rescue(old, each -> each.tag == successor.tag);
      }
      edit.delete(old);
      edit.change(successor, old.code, 0);
    }
  }

  private void dissolve(Row old) {
    rescue(old, each -> inReach.test(each) && !edit.after.isWithin(each.tag, List.of(old.tag)));
    edit.delete(old);
  }

  /** Moves something that a row owns, at any depth, to another parent. */
  private void rescue(Row doomed, Predicate<Row> refuge) {
    Row child = pick(each -> edit.after.isWithin(each.owner(), List.of(doomed.tag)));
    GraphTie tie =
        child == null
            ? null
            : dice.pick(
                child.ties().stream().filter(each -> each.owns() && !each.isToOne()).toList());
    Row parent =
        tie == null
            ? null
            : pick(
                each -> each.table == tie.parent && refuge.test(each) && canMove(child, tie, each));
    if (parent != null) {
      place(child, tie, parent);
    }
  }

  /** A line cannot move, as its firm is part of its key, and nothing may come to own itself. */
  private boolean canMove(Row child, GraphTie tie, Row parent) {
    return child.table == tie.child
        && tie != GraphTie.LINES
        && !(tie.owns() && edit.after.isWithin(parent.tag, List.of(child.tag)));
  }

  /**
   * Gives a child its parent. The child that a has-one had changes places with it, or is dropped.
   */
  private void place(Row child, GraphTie tie, Row parent) {
    Row ousted = tie.isToOne() ? dice.pick(edit.after.children(parent.tag, tie)) : null;
    if (ousted != null && ousted.tag != child.tag) {
      Integer vacated = dice.oneIn(3) ? null : child.parents.get(tie);
      if (vacated == null && tie.owns()) {
        edit.delete(ousted);
      } else {
        edit.point(ousted, tie, vacated);
      }
    }
    List.copyOf(child.parents.keySet()).stream()
        .filter(other -> tie.owns() && other.owns() && other != tie)
        .forEach(other -> edit.point(child, other, null));
    edit.point(child, tie, parent.tag);
  }

  /** A row to refer to, which is mostly one in reach. Nothing else makes labels. */
  private Row target(GraphTable table) {
    boolean anywhere = table == GraphTable.LABEL || dice.oneIn(4);
    Row known = pick(each -> each.table == table && (anywhere || inReach.test(each)));
    return table == GraphTable.LABEL && (known == null || dice.oneIn(4)) ? add(table) : known;
  }

  private Row pick(Predicate<Row> suitable) {
    return dice.pick(edit.after.where(suitable));
  }

  private String freshCode() {
    return "c" + ++edit.after.counter;
  }
}
