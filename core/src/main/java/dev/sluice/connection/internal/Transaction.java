package dev.sluice.connection.internal;

import dev.sluice.connection.TransactionOptions;
import dev.sluice.dialect.Sql;
import dev.sluice.error.ConflictException;
import dev.sluice.error.SluiceException;
import io.r2dbc.spi.IsolationLevel;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One transaction or savepoint. It holds its parent scope's turn from its start to its end. */
final class Transaction {

  private static final AtomicLong SAVEPOINTS = new AtomicLong();
  private static final Operation BEGIN = new Operation("Begin", Operation.Effect.CONTROL);
  private static final Operation COMMIT = new Operation("Commit", Operation.Effect.COMMIT);
  private static final Operation RELEASE =
      new Operation("Releasing a savepoint", Operation.Effect.CONTROL);

  private final Scope parent;
  private final Scope scope;
  private final TransactionOptions options;

  private volatile @Nullable String savepoint;
  private volatile boolean begun;
  private volatile boolean committed;

  private Transaction(Scope parent, TransactionOptions options) {
    this.parent = parent;
    this.scope = new Scope(parent, options);
    this.options = options;
  }

  /**
   * Runs work in a transaction, or under a savepoint if one is open. It commits before completing.
   */
  static <R> Flux<R> run(
      Scope parent, TransactionOptions options, Duration idleLimit, Function<Scope, Flux<R>> work) {
    return Flux.usingWhen(
        Mono.fromSupplier(() -> new Transaction(parent, options)),
        tx ->
            tx.begin()
                .thenMany(Flux.defer(() -> tx.watched(work.apply(tx.scope), idleLimit)))
                .concatWith(tx.commit().then(Mono.empty())),
        Transaction::end);
  }

  private Mono<Void> begin() {
    return scope.run(
        BEGIN,
        session -> {
          parent.requireUsable(BEGIN);
          if (parent.state() == Scope.State.AUTOCOMMIT) {
            IsolationLevel level = options.isolation().orElse(null);
            return (scope.exclusive
                    ? session.beginLazily(level, options.isReadOnly())
                    : session.begin(level, options.isReadOnly()))
                .doOnSuccess(done -> begun = true);
          }
          savepoint = "sluice_" + SAVEPOINTS.incrementAndGet();
          return onSavepoint("SAVEPOINT")
              .doOnSuccess(done -> begun = true)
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
                  scope.requireUnfailed(COMMIT);
                  return scope
                      .cleanUps
                      .committing(
                          savepoint == null
                              ? Mono.defer(session::commit)
                              : onSavepoint("RELEASE SAVEPOINT"))
                      .doOnSuccess(done -> committed = true);
                }));
  }

  /** Rolls back unless committed. It never fails, so that it cannot hide why the work did. */
  private Mono<Void> end() {
    if (!committed) {
      scope.doom(new SluiceException("Its work failed or was cancelled."));
    }
    return scope
        .always(
            CleanUps.ROLLBACK,
            () ->
                isOpen()
                    ? scope.cleanUps.closeResults().then(Mono.defer(this::rollback))
                    : Mono.empty())
        .onErrorResume(this::afterFailedRollback)
        .doOnTerminate(
            () -> {
              if (isOpen()) {
                scope.onRollback.forEach(Runnable::run);
              } else if (savepoint != null && parent.state() == Scope.State.OURS) {
                parent.onRollback.addAll(scope.onRollback);
              }
              parent.turns.give();
            });
  }

  private boolean isOpen() {
    return begun && !committed;
  }

  private Mono<Void> rollback() {
    return savepoint == null
        ? scope.session.rollback()
        : onSavepoint("ROLLBACK TO SAVEPOINT").then(onSavepoint("RELEASE SAVEPOINT"));
  }

  /** A database may end a deadlock by rolling back the whole transaction, savepoints and all. */
  private Mono<Void> afterFailedRollback(Throwable error) {
    if (savepoint != null && scope.failure() instanceof ConflictException conflict) {
      parent.doom(conflict);
      return Mono.empty();
    }
    return parent.cleanUps.fail(CleanUps.ROLLBACK, error);
  }

  private Mono<Void> onSavepoint(String command) {
    return Mono.defer(() -> scope.session.execute(Sql.of(command + " " + savepoint))).then();
  }

  /**
   * Statements outside this scope wait for its end. If its work waits for one of them, neither can
   * go on, so a scope that idles while others wait is failed.
   */
  private <R> Flux<R> watched(Flux<R> work, Duration limit) {
    return savepoint == null && scope.exclusive
        ? work
        : Watchdog.watch(
            work,
            Watchdog.alarm(
                limit.dividedBy(2),
                () ->
                    parent.turns.isAwaited() && !scope.turns.isTaken()
                        ? scope.statements.get()
                        : -1,
                "A nested scope sat idle while statements outside it waited for the same connection. Its work probably waits for one of them; move that statement inside it."));
  }
}
