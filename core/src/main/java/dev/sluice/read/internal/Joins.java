package dev.sluice.read.internal;

import dev.sluice.dialect.Row;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Mappings;
import dev.sluice.read.Joined;
import dev.sluice.read.Part;
import dev.sluice.read.internal.PartReader.Slice;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/** Turns the rows of a join into several objects each, or folds them into parents. */
final class Joins {
  /** How many parents a streaming fold remembers, to notice rows that are not ordered by parent. */
  private static final int REMEMBERED = 10_000;

  private Joins() {}

  static Function<Row, Object> parts(List<Part<?>> parts, Mappings mappings, List<String> names) {
    List<PartReader<?>> readers =
        parts.stream().<PartReader<?>>map(part -> new PartReader<>(part, mappings, names)).toList();
    return row -> {
      List<Optional<Object>> objects =
          readers.stream()
              .map(
                  reader ->
                      Optional.ofNullable(reader.read(row)).map(slice -> build(List.of(slice))))
              .toList();
      return new Joined() {
        @Override
        public <T> Optional<T> get(Part<T> part) {
          if (!parts.contains(part)) {
            throw new IllegalArgumentException(
                "That part of " + part.type().getSimpleName() + " was not asked for.");
          }
          return objects.get(parts.indexOf(part)).map(part.type()::cast);
        }
      };
    };
  }

  static Function<Row, Object> slices(Part<?> parent, Mappings mappings, List<String> names) {
    PartReader<?> reader = new PartReader<>(parent, mappings, names);
    return row -> NullMark.mark(reader.read(row));
  }

  /** Emits each parent when its run of rows ends. */
  static <T> Flux<T> foldOrdered(Flux<Object> rows, Class<T> type) {
    return Flux.defer(
        () -> {
          Set<Object> recent = new LinkedHashSet<>();
          return rows.ofType(Slice.class)
              .bufferUntilChanged(Slice::key)
              .map(
                  run -> {
                    if (!recent.add(run.get(0).key())) {
                      throw new InvalidInputException(
                          "The rows of one "
                              + type.getSimpleName()
                              + " are not together. Order the SQL by its key, or use foldUnordered.");
                    } else if (recent.size() > REMEMBERED) {
                      recent.remove(recent.iterator().next());
                    }
                    return type.cast(build(run));
                  });
        });
  }

  static <T> Flux<T> foldUnordered(Flux<Object> rows, Class<T> type) {
    return rows.ofType(Slice.class)
        .collectList()
        .flatMapIterable(all -> PartReader.byKey(all.stream()))
        .map(Joins::build)
        .cast(type);
  }

  private static Object build(List<Slice> rows) {
    return rows.get(0).reader().fold(rows);
  }
}
