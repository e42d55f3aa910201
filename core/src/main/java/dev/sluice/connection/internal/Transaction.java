package dev.sluice.connection.internal;

import dev.sluice.connection.TransactionOptions;
import dev.sluice.dialect.Sql;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TimedOutException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.util.Logger;
import reactor.util.Loggers;

/** One transaction or savepoint. It holds its parent scope's turn from its start to its end. */
final class Transaction {
  private static final Logger LOG = Loggers.getLogger(Transaction.class);
  private static final AtomicLong SAVEPOINTS = new AtomicLong();
  private static final Operation BEGIN = new Operation("Begin", Operation.Effect.CONTROL);
  private static final Operation COMMIT = new Operation("Commit", Operation.Effect.COMMIT);
  private static final Operation RELEASE =
      new Operation("Releasing a savepoint", Operation.Effect.CONTROL);
  private static final Operation ROLLBACK = new Operation("Rollback", Operation.Effect.CONTROL);

  private final Scope parent;
  private final Scope scope;
  private final TransactionOptions options;
  private final Sinks.Empty<Void> stalled = Sinks.empty();
  private final Disposable.Swap watchdog = Disposables.swap();
  private volatile @Nullable String savepoint;
  private volatile boolean open;

  private Transaction(Scope parent, TransactionOptions options) {
    this.parent = parent;
    this.scope = new Scope(parent, options.isolation().orElse(null));
    this.options = options;
  }

  /**
   * Runs work in a transaction, or under a savepoint if one is open. It commits before completing.
   */
  static <R> Flux<R> run(
      Scope parent,
      TransactionOptions options,
      Duration stallLimit,
      Function<Scope, Flux<R>> work) {
    return Flux.usingWhen(
        Mono.fromSupplier(() -> new Transaction(parent, options)),
        tx ->
            tx.begin()
                .thenMany(Flux.defer(() -> tx.watched(work.apply(tx.scope), stallLimit)))
                .concatWith(tx.commit().then(Mono.empty())),
        Transaction::end);
  }

  private Mono<Void> begin() {
    return scope.run(
        BEGIN,
        session -> {
          parent.requireUsable(BEGIN);
          if (parent.state() == Scope.State.AUTOCOMMIT) {
            return session
                .begin(options.isolation().orElse(null), options.isReadOnly())
                .doOnSuccess(begun -> open = true);
          }
          savepoint = "sluice_" + SAVEPOINTS.incrementAndGet();
          return onSavepoint("SAVEPOINT")
              .doOnSuccess(begun -> open = true)
              .doOnError(e -> parent.doom(e));
        });
  }

  private Mono<Void> commit() {
    return Mono.defer(
        () ->
            scope.run(
                savepoint == null ? COMMIT : RELEASE,
                session -> {
                  scope.end();
                  return (savepoint == null ? session.commit() : onSavepoint("RELEASE SAVEPOINT"))
                      .doOnSuccess(committed -> open = false);
                }));
  }

  /** Rolls back unless committed. It never fails, so that it cannot hide why the work did. */
  private Mono<Void> end() {
    scope.doom(new SluiceException("Its work failed or was cancelled."));
    return scope
        .always(ROLLBACK, () -> open ? rollback() : Mono.empty())
        .onErrorResume(this::afterFailedRollback)
        .doOnTerminate(
            () -> {
              if (open) {
                scope.onRollback.forEach(Runnable::run);
              } else if (savepoint != null && parent.state() == Scope.State.OURS) {
                parent.onRollback.addAll(scope.onRollback);
              }
              parent.turns.give();
              watchdog.dispose();
            });
  }

  private Mono<Void> rollback() {
    return savepoint == null
        ? scope.session.rollback()
        : onSavepoint("ROLLBACK TO SAVEPOINT").then(onSavepoint("RELEASE SAVEPOINT"));
  }

  private Mono<Void> afterFailedRollback(Throwable error) {
    LOG.debug("A rollback failed: {}", error.getMessage());
    parent.doom(error);
    return savepoint == null && scope.exclusive
        ? scope.session.abort().onErrorComplete()
        : Mono.empty();
  }

  private Mono<Void> onSavepoint(String command) {
    return Mono.defer(() -> scope.session.execute(Sql.of(command + " " + savepoint))).then();
  }

  /**
   * Statements outside this scope wait for its end. If its work waits for one of them, neither can
   * go on, so a scope that idles while others wait is failed.
   */
  private <R> Flux<R> watched(Flux<R> work, Duration limit) {
    if (savepoint == null && scope.exclusive) {
      return work;
    }
    AtomicLong seen = new AtomicLong(-1);
    watchdog.update(
        Mono.delay(limit.dividedBy(2))
            .repeat()
            .map(
                tick ->
                    parent.turns.isAwaited() && !scope.turns.isTaken()
                        ? scope.statements.get()
                        : -1)
            .filter(count -> seen.getAndSet(count) == count && count >= 0)
            .subscribe(
                count ->
                    stalled.tryEmitError(
                        new TimedOutException(
                            "A nested scope sat idle while statements outside it waited for the same connection. Its work probably waits for one of them; move that statement inside it."))));
    return work.timeout(stalled.asMono(), value -> stalled.asMono());
  }
}
