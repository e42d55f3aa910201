package dev.sluice.write.internal;

import dev.sluice.table.rows.SelectList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * The database's answer to a write.
 *
 * @param rows the stored values that it was asked to give back
 */
record WriteReply(long count, List<@Nullable Object[]> rows) {
  /** A write whose values are bound. */
  interface Statement {
    /** Runs it, giving back those columns if there are any. */
    Mono<WriteReply> run(@Nullable SelectList back);
  }

  static WriteReply counted(long count) {
    return new WriteReply(count, List.of());
  }
}
