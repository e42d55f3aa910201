package dev.sluice.connection.internal;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import reactor.util.Logger;
import reactor.util.Loggers;

/** A first-come lock that never blocks: a task runs when it has the turn, and must give it back. */
final class TurnQueue {
  private static final Logger LOG = Loggers.getLogger(TurnQueue.class);

  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicInteger drains = new AtomicInteger();
  private volatile boolean taken;

  /** With {@code taken}, nothing runs until the first {@link #give}. */
  TurnQueue(boolean taken) {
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
        run(task);
      }
    } while (drains.decrementAndGet() != 0);
  }

  /** A task signals its end from here, and what is thrown back must not stop the queue. */
  private static void run(Runnable task) {
    try {
      task.run();
    } catch (Throwable thrown) {
      LOG.warn("A signal of a statement was not handled.", thrown);
    }
  }
}
