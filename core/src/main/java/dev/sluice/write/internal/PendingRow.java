package dev.sluice.write.internal;

import dev.sluice.mapping.Binary;
import dev.sluice.mapping.internal.Weights;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One row on its way to the database.
 *
 * @param values its stored values, in the order of its shape's inputs
 * @param object what it came from, if that was an object
 * @param position its place in its batch, or -1 if it is alone
 */
@SuppressWarnings("ArrayRecordComponent") // Rows are never compared, and a list would cost a copy.
record PendingRow<T>(
    Shape shape, @Nullable Object[] values, @Nullable T object, long position, boolean endsChunk) {
  PendingRow(Shape shape, @Nullable Object[] values, @Nullable T object, long position) {
    this(shape, values, object, position, false);
  }

  /** The same values in that shape, as the last row of their chunk. */
  PendingRow<T> last(Shape newShape) {
    return new PendingRow<>(newShape, values, object, position, true);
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
    return where(position);
  }

  static String where(long position) {
    return position < 0 ? "" : " at position " + position;
  }
}
