package dev.sluice.h2;

import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Operators;

/**
 * The threads that run H2. Reactor's own would not do: cancelling interrupts them, which closes a
 * file database for everyone, and two connections could share one, where a lock's waiter stalls its
 * holder.
 */
final class H2Threads {
  /** Threads start only as needed, and at most one works for each connection. */
  private static final int MAX_THREADS = 1024;

  private static final Executor POOL = new ForkJoinPool(MAX_THREADS, Worker::new, null, true);

  private H2Threads() {}

  /**
   * Runs blocking work, always as a task of its own, so that it never holds up its caller's other
   * work.
   */
  static <T> Mono<T> call(Callable<@Nullable T> work) {
    return Mono.create(
        sink -> {
          AtomicBoolean claimed = new AtomicBoolean();
          try {
            POOL.execute(
                () -> {
                  if (!claimed.getAndSet(true)) {
                    perform(work, sink);
                  }
                });
          } catch (Throwable noThread) {
            // The task may be queued all the same, and must not run after it has been failed.
            if (!claimed.getAndSet(true)) {
              sink.error(noThread);
            }
          }
        });
  }

  private static <T> void perform(Callable<@Nullable T> work, MonoSink<T> sink) {
    // The subscriber of an earlier task may have left this thread interrupted.
    Thread.interrupted();
    T result;
    try {
      result = work.call();
    } catch (Throwable e) {
      sink.error(e);
      return;
    }
    sink.success(result);
  }

  static Mono<Void> run(Runnable work) {
    return call(
        () -> {
          work.run();
          return null;
        });
  }

  /** Subscribes on one of these threads, to work that takes no lock in the database. */
  static <T> Mono<T> subscribing(Mono<T> work) {
    Mono<T> guarded = Mono.fromDirect(subscriber -> subscribe(work, subscriber));
    return Mono.defer(
        () -> Thread.currentThread() instanceof Worker ? guarded : run(() -> {}).then(guarded));
  }

  /** Reactor throws the errors that it takes to be fatal, and here no caller would catch them. */
  private static <T> void subscribe(Mono<T> work, Subscriber<? super T> subscriber) {
    try {
      work.subscribe(subscriber);
    } catch (Throwable e) {
      Operators.error(subscriber, e);
    }
  }

  private static final class Worker extends ForkJoinWorkerThread {
    private static final AtomicInteger COUNT = new AtomicInteger();

    Worker(ForkJoinPool pool) {
      super(pool);
      setName("sluice-h2-" + COUNT.incrementAndGet());
      setContextClassLoader(H2Threads.class.getClassLoader());
    }
  }
}
