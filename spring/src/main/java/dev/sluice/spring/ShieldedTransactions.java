package dev.sluice.spring;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.ReactiveTransaction;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;
import reactor.util.Loggers;
import reactor.util.context.ContextView;

/**
 * Rolls back an outermost transaction whose caller left just as it began. Spring's manager would
 * drop it and keep its connection for ever, in a method that cannot be overridden.
 */
record ShieldedTransactions(ReactiveTransactionManager manager)
    implements ReactiveTransactionManager {
  @Override
  public Mono<ReactiveTransaction> getReactiveTransaction(
      @Nullable TransactionDefinition definition) {
    Mono<ReactiveTransaction> begin = Mono.defer(() -> manager.getReactiveTransaction(definition));
    return Mono.deferContextual(
        context -> isInTransaction(context) ? begin : shielded(begin, context));
  }

  @Override
  public Mono<Void> commit(ReactiveTransaction transaction) {
    return manager.commit(transaction);
  }

  @Override
  public Mono<Void> rollback(ReactiveTransaction transaction) {
    return manager.rollback(transaction);
  }

  /** For the clean-up of a transaction whose caller has left, and so cannot be told. */
  static Mono<Void> report(Throwable error) {
    Loggers.getLogger(ShieldedTransactions.class)
        .warn("A transaction that was cancelled as it began could not be undone.", error);
    return Mono.empty();
  }

  private static boolean isInTransaction(ContextView context) {
    return context
        .<TransactionContext>getOrEmpty(TransactionContext.class)
        .filter(open -> new TransactionSynchronizationManager(open).isActualTransactionActive())
        .isPresent();
  }

  /**
   * A sink that is being cancelled may drop its value without discarding it, so this looks whether
   * it arrived.
   */
  private Mono<ReactiveTransaction> shielded(Mono<ReactiveTransaction> begin, ContextView context) {
    AtomicBoolean asked = new AtomicBoolean();
    AtomicBoolean arrived = new AtomicBoolean();
    return Mono.<ReactiveTransaction>create(
            sink ->
                sink.onRequest(
                    demand -> {
                      if (!asked.getAndSet(true)) {
                        begin
                            .flatMap(
                                transaction -> {
                                  sink.success(transaction);
                                  return arrived.get()
                                      ? Mono.<Void>empty()
                                      : rollback(transaction)
                                          .onErrorResume(ShieldedTransactions::report);
                                })
                            .contextWrite(context)
                            .subscribe(null, sink::error);
                      }
                    }))
        .doOnNext(transaction -> arrived.set(true));
  }
}
