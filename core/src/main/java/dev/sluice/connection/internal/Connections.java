package dev.sluice.connection.internal;

import dev.sluice.connection.TransactionLender;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Session;
import dev.sluice.error.ConflictException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TimedOutException;
import dev.sluice.seal.Seal;
import io.r2dbc.spi.Connection;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;
import reactor.util.retry.Retry;

/** Decides which connection and transaction a piece of work runs in, from its Reactor context. */
public final class Connections {
  private static final TransactionOptions SAVEPOINT =
      TransactionOptions.defaults().nesting(TransactionOptions.Nesting.SAVEPOINT);

  /** The keys of this database's entries in a context. */
  private record Key(Object database, String entry) {}

  private final ConnectionSource primary;
  private final @Nullable ConnectionSource replica;
  private final @Nullable TransactionLender lender;
  private final @Nullable Duration stallLimit;
  private final @Nullable Pipelines pipelines;
  private final Key transactionKey;
  private final Key readOnlyKey;
  private final Key replicaKey;

  /** The lent transaction that was open when the context's own was entered, and so lies outside. */
  private final Key outerLoanKey;

  public Connections(
      ConnectionSource primary,
      @Nullable ConnectionSource replica,
      @Nullable TransactionLender lender,
      @Nullable Duration stallLimit,
      int pipelined) {
    this(
        primary,
        replica,
        lender,
        stallLimit,
        pipelined == 0 ? null : new Pipelines(primary, pipelined),
        new Object());
  }

  private Connections(
      ConnectionSource primary,
      @Nullable ConnectionSource replica,
      @Nullable TransactionLender lender,
      @Nullable Duration stallLimit,
      @Nullable Pipelines pipelines,
      Object identity) {
    this.primary = primary;
    this.replica = replica;
    this.lender = lender;
    this.pipelines = pipelines;
    this.stallLimit = stallLimit == null ? null : Timers.capped(stallLimit);
    this.transactionKey = new Key(identity, "transaction");
    this.readOnlyKey = new Key(identity, "read-only");
    this.replicaKey = new Key(identity, "replica");
    this.outerLoanKey = new Key(identity, "outer loan");
  }

  /** The same database through a connection that the caller owns. */
  public Connections on(Connection connection) {
    return new Connections(
        primary.lending(connection), null, null, stallLimit, null, Session.physical(connection));
  }

  public Dialect dialect() {
    return primary.dialect();
  }

  /**
   * Whether work with this context runs like any other caller's, so that they may share a
   * statement.
   */
  public boolean isPlain(ContextView context) {
    return innermost(context) == null && !context.hasKey(replicaKey);
  }

  /** Whether statements with the subscriber's context would run in a transaction. */
  public Mono<Boolean> isInTransaction() {
    return Mono.deferContextual(
        context -> useOnce(context, scope -> Mono.just(scope.state() != Scope.State.AUTOCOMMIT)));
  }

  /** Lets work go to the replica, and refuses its writes whether or not there is one. */
  public <R> Flux<R> onReplica(Publisher<R> work) {
    return Flux.from(work)
        .contextWrite(context -> context.put(replicaKey, true).put(readOnlyKey, true));
  }

  /** Makes several statements one atomic call. */
  public <R> Flux<R> atomic(Publisher<R> work) {
    return streamInTransaction(TransactionOptions.defaults(), work);
  }

  /**
   * Runs reads in the open transaction, or else in one of their own that sees a single snapshot.
   */
  public <R> Flux<R> inSnapshot(Flux<R> reads) {
    TransactionOptions snapshot =
        TransactionOptions.defaults().isolation(dialect().snapshotLevel());
    return use(
        scope -> scope.state() == Scope.State.AUTOCOMMIT ? enter(scope, snapshot, reads) : reads);
  }

  /** Has the context's transaction, if it has one, run this should it roll back. */
  public void onRollback(ContextView context, Runnable action) {
    Scope scope = innermost(context);
    if (scope != null) {
      scope.onRollback.add(action);
    }
  }

  /**
   * Runs a single write on one connection, where {@link #doom} can undo it unless it may commit
   * itself. Unlike {@link #atomic}, its failure alone does not doom the transaction around it.
   */
  public <R> Mono<R> undoably(Mono<R> write, Mono<Boolean> mayCommitItself) {
    Function<Scope, Mono<R>> run =
        scope ->
            switch (scope.state()) {
              case OURS -> write;
              case FOREIGN -> atomic(write).singleOrEmpty();
              case AUTOCOMMIT ->
                  mayCommitItself.flatMap(may -> may ? write : atomic(write).singleOrEmpty());
            };
    return Mono.deferContextual(
        context ->
            useOnce(context, scope -> run.apply(scope).contextWrite(outer -> with(scope, outer))));
  }

  /** Makes the context's transaction roll back, and tells whether it has one that will. */
  public boolean doom(ContextView context, Throwable cause) {
    Scope scope = innermost(context);
    if (scope != null) {
      scope.doom(cause);
    }
    return scope != null && scope.state() == Scope.State.OURS;
  }

  /** Lets work fail without failing the transaction around it. */
  public <R> Flux<R> underSavepoint(Publisher<R> work) {
    return streamInTransaction(SAVEPOINT, work);
  }

  /** The value waits for the commit, so that a conflict found only then can still be retried. */
  public <R> Mono<R> inTransaction(TransactionOptions options, Publisher<R> work) {
    return transaction(options, work, Flux::singleOrEmpty).singleOrEmpty();
  }

  public <R> Flux<R> streamInTransaction(TransactionOptions options, Publisher<R> work) {
    return transaction(options, work, attempt -> attempt);
  }

  private <R> Flux<R> transaction(
      TransactionOptions options, Publisher<R> work, Function<Flux<R>, Publisher<R>> emit) {
    Flux<R> unit = unlessStalled(limited(options, Flux.from(work)));
    return Flux.defer(
        () -> {
          boolean independent = options.nesting() == TransactionOptions.Nesting.INDEPENDENT;
          AtomicBoolean repeatable = new AtomicBoolean();
          Flux<R> attempt =
              use(scope -> {
                    repeatable.set(scope.state() == Scope.State.AUTOCOMMIT);
                    return enter(scope, options, unit);
                  })
                  .contextWrite(
                      outer ->
                          independent
                              ? pastLoan(outer)
                                  .delete(transactionKey)
                                  .delete(readOnlyKey)
                                  .delete(replicaKey)
                              : outer)
                  .transform(emit);
          return options.retries() == 0 ? attempt : retrying(attempt, options, repeatable);
        });
  }

  /** Runs work in the context's transaction, or else on a connection of its own. */
  <R> Flux<R> use(Function<Scope, Flux<R>> work) {
    return Flux.deferContextual(
        context -> {
          Scope current = innermost(context);
          return current != null ? work.apply(current) : source(context).use(work);
        });
  }

  /** As {@link #use}, for at most one value, and for a subscriber whose context is at hand. */
  <R> Mono<R> useOnce(ContextView context, Function<Scope, Mono<R>> work) {
    Scope current = innermost(context);
    return current != null ? work.apply(current) : source(context).useOnce(work);
  }

  private ConnectionSource source(ContextView context) {
    return replica != null && context.hasKey(replicaKey) ? replica : primary;
  }

  /** Where a small read with this context may share a connection, if it may. */
  @Nullable Pipelines pipelines(ContextView context) {
    return pipelines != null && pipelines.isSupported() && isPlain(context) ? pipelines : null;
  }

  private @Nullable Scope innermost(ContextView context) {
    LentTransaction loan = loan(context);
    return loan != null && !loan.equals(context.getOrDefault(outerLoanKey, null))
        ? loan.scope
        : context.getOrDefault(transactionKey, null);
  }

  private @Nullable LentTransaction loan(ContextView context) {
    return lender == null
        ? null
        : (LentTransaction)
            lender.current(context, connection -> new LentTransaction(dialect(), connection));
  }

  private Context pastLoan(Context context) {
    LentTransaction loan = loan(context);
    return loan == null ? context : context.put(outerLoanKey, loan);
  }

  private <R> Flux<R> within(Scope scope, Flux<R> unit) {
    return unit.contextWrite(context -> with(scope, context));
  }

  private Context with(Scope scope, Context context) {
    return pastLoan(context).put(transactionKey, scope);
  }

  /** Runs work in a new transaction of the scope that no context knows of. */
  <R> Flux<R> privately(Scope scope, Function<Scope, Flux<R>> work) {
    return Transaction.run(scope, TransactionOptions.defaults(), primary.limit(), work);
  }

  /** A statement's work under the rules of its context, which may refuse it at once. */
  <P> Function<Scope, P> admitted(
      Operation operation, ContextView context, Function<Scope, P> work) {
    if (operation.effect() == Operation.Effect.WRITE && isReadOnly(context)) {
      throw Errors.readOnly(operation);
    }
    Duration limit = stallLimit;
    if (limit == null || operation.effect() != Operation.Effect.READ) {
      return work;
    }
    return scope -> {
      // Someone else holds a connection for as long as the call lasts, even when all its rows are
      // read.
      if (!scope.exclusive) {
        Seal.failOn(stall(limit, context), context);
      }
      return work.apply(scope);
    };
  }

  boolean isReadOnly(ContextView context) {
    return context.hasKey(readOnlyKey);
  }

  private <R> Flux<R> enter(Scope scope, TransactionOptions options, Flux<R> unit) {
    Scope.State state = scope.state();
    requireCompatible(scope, state, options);
    if (state == Scope.State.OURS && options.nesting() != TransactionOptions.Nesting.SAVEPOINT) {
      // A lender forgets its transaction at the end; the rest of this unit must not go elsewhere.
      return scope.join(lender == null ? unit : within(scope, unit));
    }
    // Within someone else's transaction this is a savepoint: a failure cannot doom what is not
    // ours.
    return Transaction.run(scope, options, primary.limit(), inner -> within(inner, unit));
  }

  private static void requireCompatible(
      Scope scope, Scope.State state, TransactionOptions options) {
    if (state == Scope.State.AUTOCOMMIT) {
      if (options.nesting() == TransactionOptions.Nesting.REQUIRE) {
        throw new SluiceException(
            "This work requires a transaction, and none is open. Call it within inTransaction.");
      }
    } else if (options.nesting() == TransactionOptions.Nesting.INDEPENDENT) {
      throw new SluiceException(
          "An independent transaction needs a connection of its own, but was given one that is in a transaction. Begin it through that transaction's manager.");
    } else if (options.isolation().isPresent()
        && !options.isolation().get().equals(scope.isolation)) {
      throw new SluiceException(
          "The open transaction was not begun at "
              + options.isolation().get().asSql()
              + ". Set the level on the outermost one, or make this one independent.");
    }
  }

  /** Fails work that holds a connection once its subscriber has asked for nothing for too long. */
  <R> Flux<R> unlessStalled(Flux<R> work) {
    Duration limit = stallLimit;
    return limit == null
        ? work
        : Flux.deferContextual(context -> Watchdog.watch(work, stall(limit, context)));
  }

  private static Mono<TimedOutException> stall(Duration limit, ContextView context) {
    return Watchdog.alarm(
        limit,
        Seal.idleness(context),
        "The subscriber of a stream that held a connection asked for nothing for "
            + limit.toMillis()
            + " ms. Read it faster, or raise stallLimit.");
  }

  private <R> Flux<R> limited(TransactionOptions options, Flux<R> work) {
    Flux<R> unit =
        options.isReadOnly() ? work.contextWrite(context -> context.put(readOnlyKey, true)) : work;
    return options
        .timeout()
        .map(Timers::capped)
        .map(
            limit ->
                Flux.defer(
                    () -> {
                      long deadline = System.nanoTime() + limit.toNanos();
                      Mono<Long> expiry =
                          Mono.defer(
                              () ->
                                  Mono.delay(
                                      Duration.ofNanos(Math.max(0, deadline - System.nanoTime()))));
                      return unit.timeout(
                          expiry,
                          value -> expiry,
                          Flux.error(
                              () ->
                                  new TimedOutException(
                                      "The transaction passed its limit of "
                                          + limit.toMillis()
                                          + " ms, and is rolled back.")));
                    }))
        .orElse(unit);
  }

  private static <R> Flux<R> retrying(
      Flux<R> attempt, TransactionOptions options, AtomicBoolean repeatable) {
    Duration backoff = Timers.capped(options.backoff());
    return attempt
        .doOnNext(value -> repeatable.set(false))
        .retryWhen(
            Retry.backoff(options.retries(), backoff)
                .maxBackoff(Timers.capped(backoff.multipliedBy(32)))
                .filter(error -> error instanceof ConflictException && repeatable.get())
                .onRetryExhaustedThrow((spec, last) -> last.failure()));
  }
}
