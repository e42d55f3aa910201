package dev.sluice.benchmarks.database;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** A Vert.x event loop. A client that is called on it never changes threads. */
final class EventLoop implements AutoCloseable {
  final Vertx vertx = Vertx.vertx();
  private final Context loop = vertx.getOrCreateContext();

  <T> Call<T> call(String name, int divisor, Function<Work<T>, Future<?>> step) {
    return new Call<>(
        name,
        divisor,
        work -> {
          Promise<Work<T>> start = Promise.promise();
          Future<?> done = start.future().compose(input -> step.apply(input).mapEmpty());
          loop.runOnContext(ignored -> start.complete(work));
          done.await(Call.LIMIT.toSeconds(), TimeUnit.SECONDS);
        });
  }

  static <E> Future<Void> forEach(List<E> all, int callers, Function<E, Future<?>> step) {
    Iterator<E> rest = all.iterator();
    List<Future<Void>> ends = new ArrayList<>();
    for (int i = 0; i < callers; i++) {
      Promise<Void> end = Promise.promise();
      ends.add(end.future());
      next(rest, step, end);
    }
    return Future.all(ends).mapEmpty();
  }

  @Override
  public void close() {
    vertx.close().await();
  }

  private static <E> void next(Iterator<E> rest, Function<E, Future<?>> step, Promise<Void> end) {
    if (rest.hasNext()) {
      step.apply(rest.next()).onComplete(result -> next(rest, step, end), end::fail);
    } else {
      end.complete();
    }
  }
}
