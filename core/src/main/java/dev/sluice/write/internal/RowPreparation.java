package dev.sluice.write.internal;

/** One of the {@link RowPreparer}'s methods. */
interface RowPreparation<S, T> {
  PendingRow<T> row(S item, long position);
}
