package dev.sluice.write.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.table.StoreEnvironment;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/** Opens the {@link BatchWriter} of each call to one writer. */
record BatchOpener<T>(StoreEnvironment environment, ShapeCache shapes, RowWriter<T> writer) {
  /** Runs work that writes through a batch, within the caller's transaction. */
  <R> Flux<R> during(
      Operation operation,
      boolean returning,
      MovedCells moves,
      Function<BatchWriter<T>, Flux<R>> work) {
    return BinaryContents.during(
        environment,
        shapes,
        operation,
        contents ->
            work.apply(
                new BatchWriter<>(environment, writer, contents, moves, operation, returning)));
  }
}
