package dev.sluice.write.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.connection.internal.CleanUps;
import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Upload;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Property;
import dev.sluice.seal.Seal;
import dev.sluice.table.StoreEnvironment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads the {@link Binary} values of one call's rows. A small one becomes bytes and travels with
 * its row; a large one goes ahead in pieces, each an operation of its own, so that its source runs
 * while the connection is free and may itself read from it.
 */
final class BinaryContents {
  private static final int PIECE = 1 << 20;
  private static final Operation DISCARD =
      new Operation("Discarding an upload", Operation.Effect.CONTROL);

  private final StoreEnvironment environment;
  private final ShapeCache shapes;
  private final Operation operation;
  private final Set<Upload> open = ConcurrentHashMap.newKeySet();

  private BinaryContents(StoreEnvironment environment, ShapeCache shapes, Operation operation) {
    this.environment = environment;
    this.shapes = shapes;
    this.operation = operation;
  }

  /** Runs work, and then frees whatever it uploaded. */
  static <R> Flux<R> during(
      StoreEnvironment environment,
      ShapeCache shapes,
      Operation operation,
      Function<BinaryContents, Flux<R>> work) {
    return Flux.usingWhen(
        Mono.fromSupplier(() -> new BinaryContents(environment, shapes, operation)),
        work,
        contents -> contents.discard(List.copyOf(contents.open)));
  }

  /** Reads ahead of the writing, except from cells that the rows before may yet change. */
  <T> Flux<PendingRow<T>> readAhead(Flux<PendingRow<T>> rows) {
    return shapes.hasBinary
        ? rows.concatMap(
            row -> MovedCells.copiesWithinTable(row) ? Mono.just(row.last(row.shape())) : read(row),
            0)
        : rows;
  }

  /** Frees the uploads of a row that has been written. */
  Mono<Void> release(PendingRow<?> row) {
    return discard(
        Stream.of(row.values()).filter(Upload.class::isInstance).map(Upload.class::cast).toList());
  }

  <T> Mono<PendingRow<T>> read(PendingRow<T> row) {
    @Nullable Object[] values = row.values();
    Set<Property> uploaded = new HashSet<>();
    return Flux.range(0, values.length)
        .filter(i -> values[i] instanceof Binary)
        .concatMap(
            i -> {
              Property property = row.shape().inputs.get(i);
              return content((Binary) requireNonNull(values[i]), property + row.where())
                  .doOnNext(
                      content -> {
                        values[i] = content;
                        if (content instanceof Upload) {
                          uploaded.add(property);
                        }
                      });
            })
        .then(
            Mono.fromSupplier(
                () ->
                    uploaded.isEmpty() ? row : row.last(shapes.uploading(row.shape(), uploaded))));
  }

  private Mono<Object> content(Binary binary, String subject) {
    return pieces(Seal.source(binary.read()))
        .<Object>switchOnFirst(
            (first, pieces) -> {
              byte[] piece = first.get();
              return piece == null || piece.length < PIECE
                  ? pieces.cast(Object.class)
                  : upload(binary, subject, pieces).cast(Object.class);
            })
        .single();
  }

  private Mono<Upload> upload(Binary binary, String subject, Flux<byte[]> pieces) {
    return environment
        .statements()
        .runUnobserved(operation, session -> Mono.just(session.upload()))
        .doOnNext(open::add)
        .zipWith(Seal.<Long>source(Mono.defer(binary.source()::expectedLength)).single(0L))
        .flatMap(
            started -> {
              Upload upload = started.getT1();
              AtomicLong sent = new AtomicLong();
              // With one waiting for its turn, the next piece is read while the database takes the
              // last.
              return pieces
                  .flatMap(
                      piece ->
                          Math.max(started.getT2(), sent.addAndGet(piece.length)) > upload.limit()
                              ? Mono.error(
                                  new InvalidInputException(
                                      "The content of %s is larger than the database's limit of %d bytes."
                                          .formatted(subject, upload.limit())))
                              : environment
                                  .statements()
                                  .runUnobserved(operation, session -> upload.append(piece)),
                      2)
                  .then(Mono.just(upload));
            });
  }

  /**
   * Whole pieces, and then one that is shorter, perhaps empty. Buffers are copied as they arrive.
   */
  private static Flux<byte[]> pieces(Flux<ByteBuffer> content) {
    return Flux.defer(
        () -> {
          Gatherer gatherer = new Gatherer();
          return content
              .concatMap(
                  buffer ->
                      Flux.<byte[]>generate(
                          sink ->
                              gatherer.fill(buffer).ifPresentOrElse(sink::next, sink::complete)),
                  0)
              .concatWith(Mono.fromSupplier(gatherer::rest));
        });
  }

  private Mono<Void> discard(List<Upload> uploads) {
    uploads.forEach(open::remove);
    return Flux.fromIterable(uploads)
        .flatMap(
            upload ->
                Mono.defer(upload::discard)
                    .onErrorResume(error -> CleanUps.report(DISCARD, error, environment.dialect())))
        .then();
  }

  /** Grows with its content, so that many small values do not each cost a whole piece. */
  private static final class Gatherer {
    private byte[] bytes = new byte[0];
    private int size;

    /** Takes from the buffer until it is empty, or gives a piece that is full. */
    Optional<byte[]> fill(ByteBuffer buffer) {
      int count = Math.min(buffer.remaining(), PIECE - size);
      if (size + count > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.min(PIECE, Math.max(size + count, 2 * bytes.length)));
      }
      buffer.get(bytes, size, count);
      size += count;
      if (size < PIECE) {
        return Optional.empty();
      }
      byte[] piece = bytes;
      bytes = new byte[PIECE];
      size = 0;
      return Optional.of(piece);
    }

    byte[] rest() {
      return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }
  }
}
