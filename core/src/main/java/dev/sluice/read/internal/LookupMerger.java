package dev.sluice.read.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/**
 * Lets lookups by key that are waiting for a connection anyway share one statement. A group is open
 * from its first caller until it has a connection, so nobody waits longer for it, and nobody is
 * given a row that was read before they asked.
 */
final class LookupMerger<T> {
  /** Small groups let the server read for one while the client answers another. */
  private static final int FIRST_GROUP = 16;

  /** The room in a group doubles with each one that is still under way, this many times at most. */
  private static final int DOUBLINGS = 5;

  @SuppressWarnings("ArrayRecordComponent") // Callers are never compared.
  private record Caller<T>(Object[] key, MonoSink<T> sink) {}

  private final SelectByKey<T> table;
  private final AtomicInteger underWay = new AtomicInteger();
  private @Nullable Group open;

  LookupMerger(SelectByKey<T> table) {
    this.table = table;
  }

  Mono<T> find(Object[] key) {
    return Mono.create(
        sink -> {
          Group group;
          boolean first;
          synchronized (this) {
            group = open == null || open.callers.size() >= open.room ? new Group() : open;
            open = group;
            first = group.callers.isEmpty();
            group.callers.add(new Caller<>(key, sink));
            group.waiting++;
          }
          sink.onCancel(group::leave);
          if (first) {
            group.start(sink.contextView());
          }
        });
  }

  private final class Group {
    private final int room = FIRST_GROUP << Math.min(DOUBLINGS, underWay.getAndIncrement());
    private final List<Caller<T>> callers = new ArrayList<>();
    private final Disposable.Swap statement = Disposables.swap();
    private int waiting;
    private volatile boolean sent;

    void start(ContextView context) {
      statement.update(
          table
              .many(this::send)
              .doFinally(signal -> underWay.decrementAndGet())
              .subscribe(this::answer, this::fail, null, Context.of(context)));
    }

    void leave() {
      synchronized (LookupMerger.this) {
        if (--waiting > 0) {
          return;
        }
        close();
      }
      statement.dispose();
    }

    private List<@Nullable Object[]> send() {
      close();
      sent = true;
      return callers.stream().map(Caller::key).toList();
    }

    private void close() {
      synchronized (LookupMerger.this) {
        open = this.equals(open) ? null : open;
      }
    }

    private void answer(List<@Nullable T> rows) {
      for (int i = 0; i < rows.size(); i++) {
        callers.get(i).sink.success(rows.get(i));
      }
    }

    /** One bad key or row fails the shared statement, so each caller then gets its own. */
    private void fail(Throwable error) {
      close();
      for (Caller<T> caller : callers) {
        if (sent && callers.size() > 1) {
          MonoSink<T> sink = caller.sink;
          table
              .one(caller.key)
              .subscribe(sink::success, sink::error, sink::success, Context.of(sink.contextView()));
        } else {
          caller.sink.error(error);
        }
      }
    }
  }
}
