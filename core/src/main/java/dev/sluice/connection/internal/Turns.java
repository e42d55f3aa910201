package dev.sluice.connection.internal;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** A first-come lock that never blocks: a task runs when it has the turn, and must give it back. */
final class Turns {
  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicInteger drains = new AtomicInteger();
  private volatile boolean taken;

  /** With {@code taken}, nothing runs until the first {@link #give}. */
  Turns(boolean taken) {
    this.taken = taken;
  }

  void take(Runnable task) {
    waiting.add(task);
    drain();
  }

  void give() {
    taken = false;
    drain();
  }

  boolean isTaken() {
    return taken;
  }

  boolean isAwaited() {
    return !waiting.isEmpty();
  }

  /** A loop in whichever thread came first, so that tasks that end at once do not nest. */
  private void drain() {
    if (drains.getAndIncrement() != 0) {
      return;
    }
    do {
      for (Runnable task; !taken && (task = waiting.poll()) != null; ) {
        taken = true;
        task.run();
      }
    } while (drains.decrementAndGet() != 0);
  }
}
