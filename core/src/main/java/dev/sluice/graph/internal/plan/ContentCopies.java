package dev.sluice.graph.internal.plan;

import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.rows.StoredContent;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Keeps in temporary files the content that a row takes over from one that the same write deletes
 * or overwrites, since a handle reads its cell only when it is itself written.
 */
final class ContentCopies {
  private final Changes changes;
  private final Set<Model<?>> models;
  private final Queue<Path> files = new ConcurrentLinkedQueue<>();

  private ContentCopies(Changes changes) {
    this.changes = changes;
    this.models =
        changes.rows().stream()
            .map(row -> row.model)
            .distinct()
            .filter(model -> model.properties().stream().anyMatch(Property::isBinary))
            .collect(Collectors.toSet());
  }

  static <R> Flux<R> during(Changes changes, Flux<R> write) {
    return Flux.usingWhen(
        Mono.fromSupplier(() -> new ContentCopies(changes)),
        copies ->
            Flux.fromIterable(copies.models.isEmpty() ? List.of() : changes.rows())
                .filter(row -> !row.isDeleted())
                .concatMap(
                    row ->
                        Flux.fromIterable(row.model.properties())
                            .concatMap(column -> copies.copy(row, List.of(column))))
                .thenMany(write),
        copies ->
            Flux.fromIterable(copies.files)
                .concatMap(file -> blocking(() -> Files.deleteIfExists(file))));
  }

  private Mono<?> copy(RowChange row, List<Property> column) {
    if (!(row.wanted(column)[0] instanceof Binary content
        && content.source() instanceof StoredContent handle
        && isLost(handle))) {
      return Mono.empty();
    }
    return blocking(
            () -> {
              Path file = Files.createTempFile("sluice-content", null);
              files.add(file);
              row.set(column, new Object[] {Binary.of(file)});
              return file;
            })
        .flatMap(
            file -> content.read().concatMap(piece -> blocking(() -> append(file, piece))).then());
  }

  private boolean isLost(StoredContent handle) {
    return models.stream()
        .filter(model -> handle.isIn(model.table()))
        .map(model -> changes.find(model, handle.key().toArray()))
        .anyMatch(
            holder ->
                holder != null
                    && holder.changes(
                        holder.model.properties().stream()
                            .filter(each -> each.column().name().equals(handle.cell().column()))
                            .toList()));
  }

  private static Path append(Path file, ByteBuffer piece) throws IOException {
    byte[] bytes = new byte[piece.remaining()];
    piece.get(bytes);
    return Files.write(file, bytes, StandardOpenOption.APPEND);
  }

  private static <R> Mono<R> blocking(Callable<R> work) {
    return Mono.fromCallable(work)
        .subscribeOn(Schedulers.boundedElastic())
        .onErrorMap(
            IOException.class,
            e -> new SluiceException("A Binary cannot be kept in the temporary folder: " + e, e));
  }
}
