package dev.sluice.postgresql;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.SignalType;

/**
 * A result that flows as the server finds it, held back only by TCP. It goes through the driver,
 * and keeps the connection busy until its end.
 */
final class StreamedCursor extends BaseSubscriber<Boolean> implements Cursor {
  /** Reading past this many unwanted rows is cheaper than a cancel request and a new connection. */
  private static final int WORTH_SKIPPING = 5_000;

  private final PostgresSession session;
  private final Function<Consumer<Row>, Flux<Boolean>> query;
  private volatile Consumer<Row> consumer;
  private boolean started;
  private boolean ended;
  private @Nullable Throwable failure;
  private @Nullable MonoSink<Boolean> fetch;
  private volatile long wanted;
  private long received;

  StreamedCursor(
      PostgresSession session,
      Function<Consumer<Row>, Flux<Boolean>> query,
      Consumer<Row> consumer) {
    this.session = session;
    this.query = query;
    this.consumer = consumer;
  }

  @Override
  public Mono<Boolean> fetch(int rows) {
    return Mono.create(
        sink -> {
          long demand = rows == Integer.MAX_VALUE ? Long.MAX_VALUE : rows;
          boolean first;
          synchronized (this) {
            first = !started;
            started = true;
            fetch = sink;
            wanted = rows == Integer.MAX_VALUE ? Long.MAX_VALUE : wanted + rows;
          }
          if (first) {
            query.apply(row -> consumer.accept(row)).subscribe(this);
          } else if (!answerIfEnded()) {
            request(demand);
          }
        });
  }

  /** Cancelling the subscription would leave the server producing, and the driver discarding. */
  @Override
  public synchronized Mono<Void> close() {
    consumer = row -> {};
    return !started || ended
        ? Mono.empty()
        : fetch(WORTH_SKIPPING)
            .filter(more -> more)
            .flatMap(more -> session.interrupt().then(fetch(Integer.MAX_VALUE)))
            // The statement's own failure is an end like any other.
            .onErrorComplete(error -> error.equals(failure))
            .then();
  }

  @Override
  protected void hookOnSubscribe(Subscription subscription) {
    request(wanted);
  }

  @Override
  protected void hookOnNext(Boolean row) {
    if (++received == wanted) {
      requireNonNull(takeFetch()).success(true);
    }
  }

  @Override
  protected void hookOnError(Throwable error) {
    failure = error;
  }

  @Override
  protected void hookFinally(SignalType signal) {
    synchronized (this) {
      ended = true;
    }
    answerIfEnded();
  }

  private boolean answerIfEnded() {
    MonoSink<Boolean> waiting;
    synchronized (this) {
      if (!ended) {
        return false;
      }
      waiting = takeFetch();
    }
    if (waiting != null && failure != null) {
      waiting.error(failure);
    } else if (waiting != null) {
      waiting.success(false);
    }
    return true;
  }

  private synchronized @Nullable MonoSink<Boolean> takeFetch() {
    MonoSink<Boolean> waiting = fetch;
    fetch = null;
    return waiting;
  }
}
