package dev.sluice.read.internal;

import dev.sluice.dialect.Row;
import dev.sluice.sql.Cells;
import dev.sluice.sql.Operand;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/** What the rows of a select become. */
sealed interface RowOutput<R> permits EntityOutput, ProjectionOutput, ValueOutput {
  Class<R> type();

  Cells cells();

  /**
   * Makes a row into a result, or into what {@link #complete} needs. It gives {@link NullMark#mark}
   * for null.
   *
   * @param computed what the computed cells hold
   */
  Function<Row, Object> reader(List<Operand> computed);

  /** Whether there is nothing for {@link #complete} to do. */
  default boolean isComplete() {
    return true;
  }

  /** Adds what takes statements of its own, keeping the order. */
  default Flux<Object> complete(Flux<Object> rows) {
    return rows;
  }
}
