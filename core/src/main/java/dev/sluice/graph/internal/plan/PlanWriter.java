package dev.sluice.graph.internal.plan;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Write;
import dev.sluice.graph.internal.GraphTables;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.Keys;
import dev.sluice.table.rows.RowBinder;
import dev.sluice.write.EntityWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Plans some changes and runs the steps, within the caller's transaction. */
public record PlanWriter(GraphTables tables, boolean readsBack) {
  /** Emits the model of each row that was to be deleted, and had already gone. */
  public Mono<List<Model<?>>> write(Changes changes) {
    List<Model<?>> missing = new ArrayList<>();
    return ContentCopies.during(
            changes,
            Flux.defer(
                () -> {
                  List<Step> steps = WritePlanner.plan(changes.rows(), changes.heeded);
                  return Flux.fromIterable(steps)
                      .concatMap(step -> run(step, missing))
                      .thenMany(
                          Flux.fromIterable(readsBack ? steps : List.of())
                              .concatMap(this::readBack));
                }))
        .then(Mono.just(missing));
  }

  private Mono<?> run(Step step, List<Model<?>> missing) {
    List<RowWrite> writes = step.writes();
    writes.forEach(write -> write.row.resolve());
    Flux<Object> objects = Flux.fromIterable(writes).map(write -> write.row.object(write.withheld));
    EntityWriter<Object, Void> writer = tables.writer(step.model());
    return switch (step.kind()) {
      case INSERT ->
          // Link rows have nothing that the database could add.
          step.model().type() == Object[].class
                  || !(readsBack || writes.stream().anyMatch(write -> write.row.keyIsAwaited))
              ? writer.insertAll(objects)
              : writer
                  .insertAllReturning(objects)
                  .index((i, saved) -> writes.get(i.intValue()).row.saved = saved)
                  .then();
      case INSERT_IF_ABSENT -> writer.insertAllIfAbsent(objects);
      case UPDATE ->
          (step.columns().isEmpty() ? writer : tables.writer(step.model(), step.columns()))
              .updateAll(objects);
      case DELETE ->
          writer
              .deleteAll(objects)
              .doOnNext(
                  count ->
                      missing.addAll(
                          Collections.nCopies(writes.size() - count.intValue(), step.model())));
      case CLEAR, FILL -> set(step);
    };
  }

  /** Part of another write of the same rows, so it leaves their versions and times to that. */
  private Mono<?> set(Step step) {
    StoreEnvironment environment = tables.environment();
    Write update =
        new Write(
            Write.Action.UPDATE,
            step.model(),
            step.columns(),
            step.model().key(),
            List.of(),
            List.of(),
            null,
            Set.of());
    return Flux.fromIterable(step.writes())
        .map(
            write ->
                Stream.of(
                        step.kind() == Step.Kind.FILL
                            ? write.row.wanted(step.columns())
                            : new Object[step.columns().size()],
                        keyOf(write.row))
                    .flatMap(Stream::of)
                    .toArray())
        .buffer(environment.chunkRows())
        .concatMap(
            rows ->
                environment
                    .statements()
                    .execute(
                        Operation.write(step.model(), "updateAll"),
                        RowBinder.many(
                            environment.syntax().render(update, true), update.inputs(), rows)))
        .then();
  }

  private Mono<?> readBack(Step step) {
    if (step.kind() != Step.Kind.UPDATE && step.kind() != Step.Kind.FILL) {
      return Mono.empty();
    }
    List<RowChange> rows = step.writes().stream().map(write -> write.row).toList();
    return tables
        .lookup(step.model(), step.model().key(), rows.stream().map(PlanWriter::keyOf).toList())
        .flatMapIterable(found -> found)
        .index((i, found) -> rows.get(i.intValue()).saved = found.get(0))
        .then();
  }

  private static @Nullable Object[] keyOf(RowChange row) {
    List<Property> key = row.model.key();
    return !row.isNew()
        ? row.stored(key)
        : row.saved == null ? row.wanted(key) : Keys.values(key, row.saved);
  }
}
