package dev.sluice.write.internal;

import dev.sluice.dialect.Write;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.rows.StoredContent;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cells that one call has filled from other cells of their table. A handle on one of them no
 * longer gives what it was taken for, so to go on would double one value and lose another.
 */
final class MovedCells {
  private final Set<StoredContent.Cell> replaced = ConcurrentHashMap.newKeySet();

  /** Whether a row takes content from a cell that the rows before it may change. */
  static boolean copiesWithinTable(PendingRow<?> row) {
    return row.shape().write.action() != Write.Action.INSERT && handles(row).findAny().isPresent();
  }

  /** Refuses a row that holds a handle on a replaced cell. */
  void check(String operation, List<? extends PendingRow<?>> rows) {
    if (replaced.isEmpty()) {
      return;
    }
    for (PendingRow<?> row : rows) {
      if (Stream.concat(handles(row), row.kept().stream())
          .anyMatch(handle -> replaced.contains(handle.cell()))) {
        // Not the fault of one row: rejecting only this one would keep half of the exchange.
        throw new SluiceException(
            operation
                + " failed: the object"
                + row.where()
                + " holds a handle on content that an earlier row of this call replaced. To exchange content, first read it into memory or a file.");
      }
    }
  }

  /** Notes where the handles of a row went, given the object as it was stored. */
  void note(PendingRow<?> row, Object stored) {
    Model<?> model = row.shape().write.model();
    List<Property> inputs = row.shape().inputs;
    for (int i = 0; i < inputs.size(); i++) {
      StoredContent.Cell target = StoredContent.Cell.of(model, inputs.get(i), stored);
      handle(row, i)
          .filter(from -> !from.cell().equals(target))
          .forEach(from -> replaced.add(target));
    }
  }

  private static Stream<StoredContent> handles(PendingRow<?> row) {
    return IntStream.range(0, row.values().length).boxed().flatMap(i -> handle(row, i));
  }

  private static Stream<StoredContent> handle(PendingRow<?> row, int input) {
    return row.values()[input] instanceof Binary binary
            && binary.source() instanceof StoredContent handle
            && handle.isIn(row.shape().write.table())
        ? Stream.of(handle)
        : Stream.empty();
  }
}
