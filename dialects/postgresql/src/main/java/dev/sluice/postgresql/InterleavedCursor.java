package dev.sluice.postgresql;

import dev.sluice.dialect.Cursor;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * A result that leaves the connection free between fetches, in the way that suits it at the first.
 */
final class InterleavedCursor implements Cursor {
  private final Supplier<Cursor> open;
  private volatile @Nullable Cursor chosen;

  InterleavedCursor(Supplier<Cursor> open) {
    this.open = open;
  }

  @Override
  public Mono<Boolean> fetch(int rows) {
    Cursor cursor = Objects.requireNonNullElseGet(chosen, open);
    chosen = cursor;
    return cursor.fetch(rows);
  }

  @Override
  public Mono<Void> close() {
    Cursor cursor = chosen;
    return cursor == null ? Mono.empty() : cursor.close();
  }
}
