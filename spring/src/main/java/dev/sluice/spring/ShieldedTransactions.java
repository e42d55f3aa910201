package dev.sluice.spring;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.ReactiveTransaction;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.util.Loggers;
import reactor.util.context.ContextView;

/**
 * Lets a transaction whose caller left as it began finish beginning, and then rolls it back.
 * Spring's manager would keep its connection for ever, or hand it to the pool with the transaction
 * about to open, in a method that cannot be overridden.
 */
final class ShieldedTransactions implements ReactiveTransactionManager {
  private final ReactiveTransactionManager manager;

  /** Such a begin suspends the transaction around it, whose end must therefore wait for it. */
  private final Map<TransactionContext, Mono<Void>> beginning = new ConcurrentHashMap<>();

  ShieldedTransactions(ReactiveTransactionManager manager) {
    this.manager = manager;
  }

  @Override
  public Mono<ReactiveTransaction> getReactiveTransaction(
      @Nullable TransactionDefinition definition) {
    Mono<ReactiveTransaction> begin = Mono.defer(() -> manager.getReactiveTransaction(definition));
    boolean separate =
        definition != null
            && definition.getPropagationBehavior()
                == TransactionDefinition.PROPAGATION_REQUIRES_NEW;
    return Mono.deferContextual(
        context -> {
          TransactionContext around = context.getOrDefault(TransactionContext.class, null);
          return around == null
                  || (!separate
                      && new TransactionSynchronizationManager(around).isActualTransactionActive())
              ? begin
              : shielded(begin.contextWrite(context), around, context);
        });
  }

  @Override
  public Mono<Void> commit(ReactiveTransaction transaction) {
    return settled().then(Mono.defer(() -> manager.commit(transaction)));
  }

  @Override
  public Mono<Void> rollback(ReactiveTransaction transaction) {
    return settled().then(Mono.defer(() -> manager.rollback(transaction)));
  }

  private Mono<Void> settled() {
    return Mono.deferContextual(
        context ->
            context
                .<TransactionContext>getOrEmpty(TransactionContext.class)
                .map(beginning::get)
                .orElse(Mono.empty()));
  }

  /**
   * A sink that is being cancelled may drop its value without discarding it, so this looks whether
   * it arrived.
   */
  private Mono<ReactiveTransaction> shielded(
      Mono<ReactiveTransaction> begin, TransactionContext around, ContextView context) {
    AtomicBoolean asked = new AtomicBoolean();
    AtomicBoolean arrived = new AtomicBoolean();
    Sinks.Empty<Void> over = Sinks.empty();
    Mono<Void> mark = over.asMono();
    Runnable settle =
        () -> {
          beginning.remove(around, mark);
          over.tryEmitEmpty();
        };
    return Mono.<ReactiveTransaction>create(
            sink ->
                sink.onRequest(
                    demand -> {
                      if (!asked.getAndSet(true)) {
                        beginning.put(around, mark);
                        begin
                            .flatMap(
                                transaction -> {
                                  sink.success(transaction);
                                  return arrived.get() ? Mono.<Void>empty() : undo(transaction);
                                })
                            .doOnTerminate(settle)
                            .contextWrite(context)
                            .subscribe(null, sink::error);
                      }
                    }))
        .doOnNext(
            transaction -> {
              arrived.set(true);
              settle.run();
            });
  }

  /** The caller has left, and so cannot be told of a failure. */
  private Mono<Void> undo(ReactiveTransaction transaction) {
    return manager
        .rollback(transaction)
        .doOnError(
            error ->
                Loggers.getLogger(ShieldedTransactions.class)
                    .warn(
                        "A transaction that was cancelled as it began could not be undone.", error))
        .onErrorComplete();
  }
}
