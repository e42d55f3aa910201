package dev.sluice.graph.internal.plan;

import dev.sluice.error.InvalidInputException;
import dev.sluice.graph.internal.plan.RowWrite.Cause;
import dev.sluice.graph.internal.plan.RowWrite.Order;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Orders the changes of a graph into steps of one table each. A ring is opened through a nullable
 * column. If it has none, the database decides, which accepts it under a deferred constraint.
 */
final class WritePlanner {
  /**
   * Of the orders that cannot be avoided, those about unique values are the first to be ignored.
   */
  private static final Comparator<Order> EASIEST =
      Comparator.<Order, Boolean>comparing(order -> order.columns().isEmpty())
          .thenComparing(WritePlanner::awaitsKey)
          .thenComparing(order -> order.columns().isEmpty() && order.cause() != Cause.UNIQUE_VALUE)
          .thenComparing(Order::cause);

  /** A batch that is whole goes first, which saves statements and keeps new keys in list order. */
  private static final Comparator<Batch> NEXT =
      Comparator.<Batch, Boolean>comparing(batch -> batch.ready.size() < batch.unplanned)
          .thenComparing(batch -> batch.kind.rank)
          .thenComparing(batch -> batch.kind.action)
          .thenComparing(batch -> batch.ready.get(0).position);

  private record Kind(int rank, Step.Kind action, Model<?> model, List<Property> columns) {}

  /** The writes that could share a statement. */
  private static final class Batch {
    final Kind kind;
    List<RowWrite> ready = new ArrayList<>();
    int unplanned;

    Batch(Kind kind) {
      this.kind = kind;
    }
  }

  private final List<RowWrite> writes = new ArrayList<>();
  private final List<Batch> batchOf = new ArrayList<>();
  private final Map<Kind, Batch> batches = new HashMap<>();
  private final Set<Batch> ready = new HashSet<>();

  private WritePlanner() {}

  static List<Step> plan(List<RowChange> rows, Set<Relation> heeded) {
    WritePlanner planner = new WritePlanner();
    for (RowChange row : rows) {
      if (row.isDeleted()) {
        planner.add(Step.Kind.DELETE, row, List.of(), row.rank);
      } else if (row.isNew()) {
        planner.add(
            row.ifAbsent ? Step.Kind.INSERT_IF_ABSENT : Step.Kind.INSERT, row, List.of(), row.rank);
      } else if (row.needsUpdate()) {
        planner.add(Step.Kind.UPDATE, row, row.inTree ? List.of() : row.changed(), row.rank);
      }
    }
    KeyOrder.impose(planner.writes, heeded);
    return planner.steps();
  }

  private List<Step> steps() {
    List<Step> steps = new ArrayList<>();
    writes.forEach(this::offer);
    for (int planned = 0; planned < writes.size(); ) {
      if (ready.isEmpty()) {
        openRings();
        continue;
      }
      Batch batch = Collections.min(ready, NEXT);
      List<RowWrite> taken = batch.ready;
      ready.remove(batch);
      batch.ready = new ArrayList<>();
      batch.unplanned -= taken.size();
      planned += taken.size();
      taken.sort(Comparator.comparingInt(write -> write.position));
      steps.add(new Step(batch.kind.action, batch.kind.model, batch.kind.columns, taken));
      taken.forEach(write -> write.successors.forEach(this::lift));
    }
    return steps;
  }

  /** All the easiest orders go at once, so that many rings cost no more statements than one. */
  private void openRings() {
    List<Order> inRings = ordersInRings();
    Order easiest = Collections.min(inRings, EASIEST);
    if (easiest.columns().isEmpty() && awaitsKey(easiest)) {
      throw new InvalidInputException(
          "Some new "
              + easiest.second().row.model
              + " objects are in a ring of required foreign keys, so none can be inserted first. Make one of those nullable.");
    }
    List<Order> opened =
        inRings.stream().filter(order -> EASIEST.compare(order, easiest) == 0).toList();
    Set<Order> gone = Set.copyOf(opened);
    opened.stream()
        .map(Order::first)
        .distinct()
        .forEach(first -> first.successors.removeIf(gone::contains));
    opened.stream().distinct().forEach(this::avoid);
    opened.forEach(this::lift);
  }

  private void avoid(Order order) {
    List<Property> columns = order.columns();
    RowWrite holder = order.frees() ? order.first() : order.second();
    if (columns.isEmpty()) {
      return;
    } else if (order.frees()) {
      RowWrite clear = add(Step.Kind.CLEAR, holder.row, columns, -1);
      clear.precede(order.first(), order.cause(), List.of(), true);
      clear.precede(order.second(), order.cause(), List.of(), true);
      offer(clear);
    } else {
      holder.withheld.addAll(columns);
      holder.row.keyIsAwaited = true;
    }
    boolean rewritten = holder.columns.isEmpty() || holder.columns.containsAll(columns);
    if (!order.frees() || !rewritten) {
      RowWrite fill = add(Step.Kind.FILL, holder.row, columns, Integer.MAX_VALUE);
      order.first().precede(fill, order.cause(), List.of(), false);
      holder.precede(fill, order.cause(), List.of(), false);
    }
  }

  /** Those between the writes that wait, less the writes that only follow from a ring. */
  private List<Order> ordersInRings() {
    Map<RowWrite, List<Order>> leadingTo = new HashMap<>();
    Map<RowWrite, Integer> followers = new LinkedHashMap<>();
    Deque<RowWrite> last = new ArrayDeque<>();
    for (RowWrite write : writes) {
      if (write.predecessors > 0) {
        write.successors.forEach(
            order ->
                leadingTo.computeIfAbsent(order.second(), none -> new ArrayList<>()).add(order));
        followers.put(write, write.successors.size());
        if (write.successors.isEmpty()) {
          last.add(write);
        }
      }
    }
    for (RowWrite write; (write = last.poll()) != null; ) {
      followers.remove(write);
      for (Order order : leadingTo.getOrDefault(write, List.of())) {
        if (followers.merge(order.first(), -1, Integer::sum) == 0) {
          last.add(order.first());
        }
      }
    }
    return followers.keySet().stream()
        .flatMap(write -> write.successors.stream())
        .filter(order -> followers.containsKey(order.second()))
        .toList();
  }

  private static boolean awaitsKey(Order order) {
    return order.columns().isEmpty()
        && order.second().row.references.stream()
            .anyMatch(each -> !each.known() && each.target() == order.first().row);
  }

  private RowWrite add(Step.Kind action, RowChange row, List<Property> columns, int rank) {
    RowWrite write = new RowWrite(action, row, columns, writes.size());
    Batch batch = batches.computeIfAbsent(new Kind(rank, action, row.model, columns), Batch::new);
    batch.unplanned++;
    writes.add(write);
    batchOf.add(batch);
    return write;
  }

  private void lift(Order order) {
    order.second().predecessors--;
    offer(order.second());
  }

  private void offer(RowWrite write) {
    if (write.predecessors == 0) {
      Batch batch = batchOf.get(write.position);
      batch.ready.add(write);
      ready.add(batch);
    }
  }
}
