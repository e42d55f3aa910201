package dev.sluice.write.internal;

/** One of the {@link Planner}'s methods. */
interface Plan<S, T> {
  PendingRow<T> row(S item, long position);
}
