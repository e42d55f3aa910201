package dev.sluice.write.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.table.Engine;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/** Opens the {@link Batch} of each call to one writer. */
record Batches<T>(Engine engine, Shapes shapes, RowWriter<T> writer) {
  /** Runs work that writes through a batch, within the caller's transaction. */
  <R> Flux<R> during(
      Operation operation, boolean returning, Moves moves, Function<Batch<T>, Flux<R>> work) {
    return Contents.during(
        engine,
        shapes,
        operation,
        contents -> work.apply(new Batch<>(engine, writer, contents, moves, operation, returning)));
  }
}
