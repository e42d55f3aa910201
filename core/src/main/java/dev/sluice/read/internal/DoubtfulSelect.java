package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.internal.Weights;
import dev.sluice.table.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Runs a select that calls a function which might write. It is atomic, as a write is, yet streams
 * and is allowed in a read-only scope, as a query is, unless it turns out to have written.
 */
record DoubtfulSelect(Engine engine, Operation read, Operation write) {
  private static final int PAGE_ROWS = 1024;
  private static final long PAGE_BYTES = 2 << 20;

  /** Runs work, as the operation that its scope allows, and emits its value after the commit. */
  <V> Mono<V> whole(Function<Operation, Mono<V>> work) {
    return atomic(operation -> work.apply(operation).flux()).singleOrEmpty();
  }

  /**
   * Streams the rows. The last page, and so the whole of a short result, waits for the commit: a
   * subscriber may take what it came for and leave.
   */
  <V> Flux<V> stream(BiFunction<Operation, Meter, Flux<V>> work) {
    return Flux.defer(
        () -> {
          Meter meter = new Meter();
          List<V> page = new ArrayList<>();
          Function<V, Mono<List<V>>> gather =
              value -> {
                page.add(value);
                if (page.size() < PAGE_ROWS && !meter.isHeavy(page.size())) {
                  return Mono.empty();
                }
                List<V> full = List.copyOf(page);
                page.clear();
                return Mono.just(full);
              };
          return atomic(operation -> work.apply(operation, meter).concatMap(gather, 0))
              .concatWith(Mono.just(page))
              .concatMap(Flux::fromIterable, 0);
        });
  }

  private <V> Flux<V> atomic(Function<Operation, Flux<V>> work) {
    Mono<Boolean> mayWrite = askToWrite().onErrorReturn(SluiceException.class, false);
    return engine
        .connections()
        .atomic(
            mayWrite.flatMapMany(
                may -> may ? work.apply(write) : refusingWrites(work.apply(read))));
  }

  /** Not every read-only scope is known to the database as one, so it is asked what happened. */
  private <V> Flux<V> refusingWrites(Flux<V> work) {
    Mono<Boolean> hasWritten =
        Mono.justOrEmpty(engine.syntax().hasWritten())
            .flatMap(
                sql ->
                    engine
                        .statements()
                        .list(read, Sql.of(sql), row -> Boolean.TRUE.equals(row.get(0, null))))
            .map(rows -> rows.contains(true))
            .defaultIfEmpty(false);
    Mono<V> check =
        hasWritten.flatMap(wrote -> wrote ? askToWrite() : Mono.empty()).then(Mono.empty());
    return hasWritten.flatMapMany(before -> before ? work : work.concatWith(check));
  }

  /** Sends nothing, and fails as any write would in a read-only scope. */
  private Mono<Boolean> askToWrite() {
    return engine.statements().prepare(write, session -> Mono.just(true));
  }

  /** Wraps a reader, to learn how much memory its rows take. */
  static final class Meter implements UnaryOperator<Function<Row, Object>> {
    private final AtomicLong rows = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();

    @Override
    public Function<Row, Object> apply(Function<Row, Object> reader) {
      return row -> {
        rows.incrementAndGet();
        return reader.apply(
            new Row() {
              @Override
              public List<String> names() {
                return row.names();
              }

              @Override
              public @Nullable Object get(int index, @Nullable SqlType wanted) {
                Object cell = row.get(index, wanted);
                bytes.addAndGet(Weights.of(cell));
                return cell;
              }
            });
      };
    }

    /** One row is never too heavy, as it is in memory anyway. */
    private boolean isHeavy(int count) {
      return (count - 1) * (bytes.get() / Math.max(1, rows.get())) >= PAGE_BYTES;
    }
  }
}
