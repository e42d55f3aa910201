package dev.sluice.write.internal;

/** One of the {@link RowPreparer}'s methods. */
interface RowPreparation<T> {
  PendingRow<T> row(T object, long position);
}
