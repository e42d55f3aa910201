package dev.sluice.write.internal;

import dev.sluice.mapping.Binary;
import dev.sluice.mapping.internal.values.Weights;
import dev.sluice.table.rows.StoredContent;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One row on its way to the database.
 *
 * @param values its stored values, in the order of its shape's inputs
 * @param object what it came from, if that was an object
 * @param position its place in its batch, or -1 if it is alone
 * @param kept its handles on the very cells that they would be written to, which are left out
 */
@SuppressWarnings("ArrayRecordComponent") // Rows are never compared, and a list would cost a copy.
record PendingRow<T>(
    WriteShape shape,
    @Nullable Object[] values,
    @Nullable T object,
    long position,
    List<StoredContent> kept,
    boolean endsChunk) {
  PendingRow(WriteShape shape, @Nullable Object[] values, @Nullable T object, long position) {
    this(shape, values, object, position, List.of(), false);
  }

  /** The same values in that shape, as the last row of their chunk. */
  PendingRow<T> last(WriteShape newShape) {
    return new PendingRow<>(newShape, values, object, position, kept, true);
  }

  /** Lets go of the object, which may hold far more than the values that are weighed. */
  PendingRow<T> withoutObject() {
    return new PendingRow<>(shape, values, null, position, kept, endsChunk);
  }

  /** The same row with values of its own, as reading content replaces them. */
  PendingRow<T> copy() {
    return new PendingRow<>(shape, values.clone(), object, position, kept, endsChunk);
  }

  long weight() {
    return endsChunk ? Long.MAX_VALUE / 2 : Weights.of(values);
  }

  boolean hasUnreadContent() {
    return Stream.of(values).anyMatch(Binary.class::isInstance);
  }

  @Nullable Object[] pick(int[] inputs) {
    @Nullable Object[] picked = new Object[inputs.length];
    Arrays.setAll(picked, i -> values[inputs[i]]);
    return picked;
  }

  /** How a message points to this row. */
  String where() {
    return position < 0 ? "" : " at position " + position;
  }
}
