package dev.sluice.write.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Model;
import dev.sluice.seal.Seal;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** One run of a load: a transaction for each unit of its source, and the count of what is done. */
final class Load<T> {
  private final StoreEnvironment environment;
  private final BatchOpener<T> batches;
  private final Operation operation;
  private final LoadOptions<T> options;
  private final Optional<Checkpoint> checkpoint;
  private final BadRowIsolator<T> sieve;
  private final LoadWeigher weigher;
  private final MovedCells moves = new MovedCells();
  private final long started = System.nanoTime();
  private volatile LoadProgress progress = new LoadProgress(0, 0, 0, 0);

  Load(
      StoreEnvironment environment,
      Model<T> model,
      BatchOpener<T> batches,
      LoadOptions<T> options) {
    this.environment = environment;
    this.batches = batches;
    this.operation = Operation.write(model, "load");
    this.options = options;
    this.checkpoint =
        options.checkpoint().map(name -> new Checkpoint(environment, name, model.table()));
    this.weigher = new LoadWeigher(model, batches.shapes().hasBinary);
    this.sieve =
        new BadRowIsolator<>(environment, options.rejectLimit(), !batches.shapes().hasBinary);
  }

  Flux<LoadProgress> run(
      LongFunction<? extends Publisher<? extends T>> source, RowPreparation<T> plan) {
    return environment
        .connections()
        .isInTransaction()
        .flatMap(
            held ->
                held
                    ? Mono.error(
                        new SluiceException(
                            operation.name()
                                + " commits as it goes, so it cannot run within a transaction. Use insertAll or upsertAll there."))
                    : checkpoint.map(Checkpoint::open).orElse(Mono.just(options.resumeAt())))
        .flatMapMany(
            start -> {
              progress = new LoadProgress(start, 0, 0, 0);
              return new CommitCutter<>(plan, options, weigher, 2 * environment.chunkBytes(), start)
                  .of(Seal.source(Flux.defer(() -> Flux.<T>from(source.apply(start)))))
                  .subscribeOn(Schedulers.boundedElastic())
                  .concatMap(
                      unit ->
                          // Sealed, so that a subscriber without demand cannot hold the commit
                          // open.
                          Seal.result(commit(unit))
                              .concatWith(
                                  unit.failure() == null
                                      ? Mono.empty()
                                      : Mono.error(unit.failure())),
                      1)
                  .switchIfEmpty(Mono.just(progress))
                  .onErrorMap(this::stopped);
            });
  }

  /** What is left of a source after the rows that are done, which it must have. */
  static <T> Flux<T> after(long done, Publisher<? extends T> source) {
    AtomicLong seen = new AtomicLong();
    return Flux.<T>from(source)
        .filter(row -> seen.incrementAndGet() > done)
        .concatWith(
            Mono.defer(
                () ->
                    seen.get() >= done
                        ? Mono.empty()
                        : Mono.error(
                            new InvalidInputException(
                                "The source has only "
                                    + seen
                                    + " rows, so it is not the one that was being loaded."))));
  }

  private Mono<LoadProgress> commit(CommitCutter.Unit<T> unit) {
    if (unit.size() == 0) {
      return Mono.empty();
    }
    long from = progress.done();
    Mono<Void> advance =
        checkpoint.map(named -> named.advance(from, from + unit.size())).orElse(Mono.empty());
    Flux<Integer> write =
        batches.during(operation, false, moves, batch -> write(batch, unit).flux());
    return environment
        .connections()
        .atomic(advance.thenMany(write))
        .single()
        .map(
            rejected -> {
              weigher.learn(unit.rows());
              long committed = progress.committed() + unit.size() - rejected;
              progress =
                  new LoadProgress(
                      from + unit.size(),
                      committed,
                      progress.rejected() + rejected,
                      committed * 1e9 / Math.max(1, System.nanoTime() - started));
              return progress;
            });
  }

  /** Emits how many rows were rejected. */
  private Mono<Integer> write(BatchWriter<T> batch, CommitCutter.Unit<T> unit) {
    return options
        .rejectHandler()
        .map(
            handler ->
                sieve
                    .write(batch, unit)
                    .delayUntil(
                        rejected -> Seal.source(Flux.fromIterable(rejected).concatMap(handler)))
                    .map(List::size))
        .orElseGet(() -> batch.write(Flux.fromIterable(unit.rows())).then(Mono.just(0)));
  }

  private Throwable stopped(Throwable cause) {
    String reason =
        cause instanceof SluiceException
            ? cause.getMessage()
            : "Its source or handler threw " + cause.getClass().getName() + ".";
    return new LoadFailedException(
        operation.name() + " stopped with " + progress.done() + " source rows done. " + reason,
        progress.done(),
        cause);
  }
}
