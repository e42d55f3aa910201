package dev.sluice.connection.internal;

import dev.sluice.connection.TransactionOptions;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Session;
import dev.sluice.error.SluiceException;
import io.r2dbc.spi.IsolationLevel;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A connection, or a transaction on one: the queue in which its statements wait for their turn. */
final class Scope {
  /** Who ends the transaction that statements run in. */
  enum State {
    /** None is open: each statement commits itself. */
    AUTOCOMMIT,
    /** Sluice does, or a lender that asks it first; any failure rolls it back. */
    OURS,
    /** Whoever lent the connection. */
    FOREIGN
  }

  final Session session;
  final Dialect dialect;
  final TurnQueue turns;
  final CleanUps cleanUps;

  /** Whether the connection is Sluice's alone until it is released. */
  final boolean exclusive;

  final @Nullable IsolationLevel isolation;

  /** The timeout of this transaction, or else of the nearest one around it that has one. */
  final @Nullable Duration timeout;

  final AtomicLong statements = new AtomicLong();

  /** What to tell if this transaction rolls back. */
  final Queue<Runnable> onRollback = new ConcurrentLinkedQueue<>();

  private final boolean ours;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  /** How many pieces of atomic work have joined this transaction and not completed. */
  private final AtomicInteger unfinished = new AtomicInteger();

  private volatile boolean ended;

  /** The scope of a connection as it was acquired. */
  Scope(Session session, Dialect dialect, boolean exclusive) {
    this(session, dialect, exclusive, false, null, null, null);
  }

  /** The scope of a lender's connection, whose transaction may already have ended. */
  static Scope lent(Session session, Dialect dialect, @Nullable IsolationLevel isolation) {
    Scope scope =
        new Scope(session, dialect, false, session.inTransaction(), isolation, null, null);
    scope.turns.give();
    return scope;
  }

  /** The scope of a transaction or savepoint, whose queue opens when it has its parent's turn. */
  Scope(Scope parent, TransactionOptions options) {
    this(
        parent.session,
        parent.dialect,
        parent.exclusive,
        true,
        options.isolation().orElse(parent.isolation),
        options.timeout().orElse(parent.timeout),
        parent.cleanUps);
    parent.turns.take(turns::give);
  }

  private Scope(
      Session session,
      Dialect dialect,
      boolean exclusive,
      boolean ours,
      @Nullable IsolationLevel isolation,
      @Nullable Duration timeout,
      @Nullable CleanUps outer) {
    this.session = session;
    this.dialect = dialect;
    this.exclusive = exclusive;
    this.ours = ours;
    this.isolation = isolation;
    this.timeout = timeout;
    this.turns = new TurnQueue(ours);
    this.cleanUps = new CleanUps(this, outer);
  }

  State state() {
    return ours
        ? State.OURS
        : !exclusive && session.inTransaction() ? State.FOREIGN : State.AUTOCOMMIT;
  }

  /** Runs an operation in its turn, unless the scope has failed or ended by then. */
  <R> Mono<R> run(Operation operation, Function<Session, Mono<R>> action) {
    return always(
        operation,
        () -> {
          requireUsable(operation);
          return action.apply(session);
        });
  }

  /** Runs an operation in its turn, whatever has become of the scope. */
  <R> Mono<R> always(Operation operation, Supplier<Mono<R>> action) {
    return Mono.create(sink -> turns.take(new Task<>(this, operation, action, sink)));
  }

  void requireUsable(Operation operation) {
    requireUnfailed(operation);
    if (ended) {
      throw new SluiceException(
          operation.name()
              + " ran after its transaction had ended. Make it part of the publisher that inTransaction is given.");
    }
  }

  void requireUnfailed(Operation operation) {
    Throwable cause = failure.get();
    if (cause != null) {
      throw Errors.doomed(operation, cause);
    }
  }

  /** Runs work as a part of this transaction that must complete if the transaction is to commit. */
  <R> Flux<R> join(Flux<R> work) {
    return Flux.defer(
        () -> {
          AtomicBoolean over = new AtomicBoolean();
          Consumer<@Nullable Throwable> leave =
              cause -> {
                // Operators such as next cancel after the end, which must not count as giving up.
                if (!over.getAndSet(true)) {
                  if (cause != null) {
                    doom(cause);
                  }
                  unfinished.decrementAndGet();
                }
              };
          unfinished.incrementAndGet();
          return work.doOnComplete(() -> leave.accept(null))
              .doOnError(leave)
              .doOnCancel(() -> leave.accept(over.get() ? null : cutShort()));
        });
  }

  /** Makes a transaction of ours roll back. The first cause is kept. */
  void doom(Throwable cause) {
    if (ours && !ended) {
      failure.compareAndSet(null, cause);
    }
  }

  @Nullable Throwable failure() {
    return failure.get();
  }

  void recover() {
    failure.set(null);
  }

  /** Refuses all further work. A cancellation may still be on its way to work that has joined. */
  void end() {
    if (unfinished.get() > 0) {
      doom(cutShort());
    }
    ended = true;
  }

  /** Whether stopping a statement would cost the work of a transaction that could still commit. */
  boolean hasWorkAtStake() {
    return state() != State.AUTOCOMMIT && failure.get() == null && !ended;
  }

  private static SluiceException cutShort() {
    return new SluiceException("Atomic work within it was cancelled, or had not ended.");
  }
}
