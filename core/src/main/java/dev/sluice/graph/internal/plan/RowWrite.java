package dev.sluice.graph.internal.plan;

import dev.sluice.mapping.Property;
import java.util.ArrayList;
import java.util.List;

/** One write of one row, and its place among the others. */
final class RowWrite {
  /**
   * That one write must come before another.
   *
   * @param columns the nullable columns through which the order can be avoided
   * @param frees whether the first write gives up their values; otherwise the second takes them
   */
  record Order(
      RowWrite first, RowWrite second, Cause cause, List<Property> columns, boolean frees) {}

  /** Why; a ring is opened at the earliest of these that it has. */
  enum Cause {
    REFERENCE,
    UNIQUE_VALUE,
    /** Its column is the likeliest to be required in the database and not in the mapping. */
    OWNERSHIP
  }

  final Step.Kind kind;
  final RowChange row;
  final List<Property> columns;
  final int position;
  final List<Property> withheld = new ArrayList<>(0);
  final List<Order> successors = new ArrayList<>(0);
  int predecessors;

  RowWrite(Step.Kind kind, RowChange row, List<Property> columns, int position) {
    this.kind = kind;
    this.row = row;
    this.columns = columns;
    this.position = position;
  }

  void precede(RowWrite second, Cause cause, List<Property> nullable, boolean frees) {
    successors.add(new Order(this, second, cause, nullable, frees));
    second.predecessors++;
  }
}
