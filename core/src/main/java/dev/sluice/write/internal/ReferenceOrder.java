package dev.sluice.write.internal;

import dev.sluice.dialect.Write;
import dev.sluice.mapping.Property;
import dev.sluice.table.rows.Keys;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Orders the rows of a table that refers to itself: each after those that it refers to, or before
 * them if they are deleted. Rows of one key keep their order. Rows are named by their indexes.
 */
final class ReferenceOrder {
  /** A reference that closes a ring, and so has to be null while its row is written. */
  record Cut(int row, SelfReference reference) {}

  /** Without a reference, the row only follows an earlier one of its key. */
  private record Need(int row, @Nullable SelfReference reference) {}

  private record Visit(int row, Iterator<Need> needs) {}

  private record Address(List<Property> key, Object values, boolean exact) {}

  final List<Cut> cuts = new ArrayList<>();

  private final List<Integer> order = new ArrayList<>();
  private final int[] depths;

  private final List<? extends PendingRow<?>> rows;
  private final Map<Integer, @Nullable Object[]> stored;
  private final Map<Address, Integer> holders = new HashMap<>();
  private final Map<Integer, Integer> earlier = new HashMap<>();
  private final Map<Integer, Integer> later = new HashMap<>();

  /**
   * Works out the order.
   *
   * @param stored what the table holds for some of the rows, in property order
   */
  ReferenceOrder(List<? extends PendingRow<?>> rows, Map<Integer, @Nullable Object[]> stored) {
    this.rows = rows;
    this.stored = stored;
    this.depths = new int[rows.size()];
    Map<Object, Integer> lastOfKey = new HashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      index(i, lastOfKey);
    }
    if (!sort()) {
      order.clear();
      cuts.clear();
      IntStream.range(0, rows.size()).forEach(order::add);
      Arrays.setAll(depths, row -> row);
    }
  }

  /** The rows in order, with those that need nothing of each other side by side. */
  List<Integer> byDepth() {
    int direction = write(0).action() == Write.Action.DELETE ? -1 : 1;
    return order.stream().sorted(Comparator.comparingInt(row -> direction * depths[row])).toList();
  }

  /** How long a chain of other rows a row needs. */
  int depth(int row) {
    return depths[row];
  }

  /** Rows to insert or upsert, in an order in which they can be written one at a time. */
  static <T> List<PendingRow<T>> of(List<PendingRow<T>> rows) {
    return rows.isEmpty() || rows.get(0).shape().selfReferences.isEmpty()
        ? rows
        : new ReferenceOrder(rows, Map.of()).order.stream().map(rows::get).toList();
  }

  /** Whether a later row of the same key sets the reference again. */
  boolean isOverwritten(Cut cut) {
    Integer next = later.get(cut.row);
    return next != null && sets(next, cut.reference);
  }

  /** What a row holds in those properties; null unless it has a value for each. */
  @Nullable Object @Nullable [] values(int row, List<Property> properties) {
    PendingRow<?> pending = rows.get(row);
    @Nullable Object[] found = stored.get(row);
    @Nullable Object[] values = new Object[properties.size()];
    for (int i = 0; i < values.length; i++) {
      int input = pending.shape().inputs.indexOf(properties.get(i));
      values[i] =
          input >= 0
              ? pending.values()[input]
              : found == null ? null : found[properties.get(i).index()];
    }
    return Keys.isWhole(values) ? values : null;
  }

  private void index(int row, Map<Object, Integer> lastOfKey) {
    Write write = write(row);
    PendingRow<?> pending = rows.get(row);
    if (!write.matched().isEmpty() && write.action() != Write.Action.DELETE) {
      Integer before = lastOfKey.put(Keys.of(pending.pick(pending.shape().matched)), row);
      if (before != null) {
        earlier.put(row, before);
        later.put(before, row);
      }
    }
    for (SelfReference reference : pending.shape().selfReferences) {
      if (write.action() != Write.Action.UPDATE
          || !Collections.disjoint(write.written(), reference.key())) {
        addresses(reference, values(row, reference.key()))
            .forEach(address -> holders.putIfAbsent(address, row));
      }
    }
  }

  /** Depth first, without recursion. It fails if rows of one key would have to change places. */
  private boolean sort() {
    boolean[] met = new boolean[rows.size()];
    boolean[] placed = new boolean[rows.size()];
    Deque<Visit> path = new ArrayDeque<>();
    for (int first = 0; first < met.length; first++) {
      if (!met[first]) {
        met[first] = true;
        path.push(new Visit(first, needs(first)));
      }
      while (!path.isEmpty()) {
        Visit visit = path.element();
        if (!visit.needs.hasNext()) {
          placed[path.pop().row] = true;
          order.add(visit.row);
          if (!path.isEmpty()) {
            deepen(path.element().row, visit.row);
          }
          continue;
        }
        Need need = visit.needs.next();
        if (!met[need.row]) {
          met[need.row] = true;
          path.push(new Visit(need.row, needs(need.row)));
        } else if (placed[need.row]) {
          deepen(visit.row, need.row);
        } else if (need.row != visit.row) {
          if (need.reference == null) {
            return false;
          } else if (!need.reference.nullable(write(visit.row).model()).isEmpty()) {
            cuts.add(new Cut(visit.row, need.reference));
          }
        }
      }
    }
    return true;
  }

  private void deepen(int row, int needed) {
    depths[row] = Math.max(depths[row], depths[needed] + 1);
  }

  private Iterator<Need> needs(int row) {
    List<Need> needs = new ArrayList<>(2);
    Stream.ofNullable(earlier.get(row)).forEach(before -> needs.add(new Need(before, null)));
    for (SelfReference reference : rows.get(row).shape().selfReferences) {
      if (sets(row, reference)) {
        addresses(reference, values(row, reference.foreign()))
            .flatMap(address -> Stream.ofNullable(holders.get(address)))
            .findFirst()
            .ifPresent(holder -> needs.add(new Need(holder, reference)));
      }
    }
    return needs.iterator();
  }

  /** A write that finds its row may leave the reference as it is stored. */
  private boolean sets(int row, SelfReference reference) {
    Write write = write(row);
    return switch (write.action()) {
      case INSERT, DELETE -> true;
      case UPDATE -> write.written().containsAll(reference.nullable(write.model()));
      case UPSERT, INSERT_IF_ABSENT ->
          !Collections.disjoint(write.overwritten(), reference.foreign())
              || !(stored.containsKey(row) || earlier.containsKey(row));
    };
  }

  /** The very key first, and then any that the database may take for it. */
  private static Stream<Address> addresses(
      SelfReference reference, @Nullable Object @Nullable [] values) {
    return values == null
        ? Stream.empty()
        : Stream.of(
            new Address(reference.key(), Keys.of(values), true),
            new Address(
                reference.key(),
                Stream.of(values).map(RepeatedKeyCutter::loosely).toList(),
                false));
  }

  private Write write(int row) {
    return rows.get(row).shape().write;
  }
}
