package dev.sluice.write.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Bulk;
import dev.sluice.dialect.Write;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.values.Weights;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.RowBinder;
import dev.sluice.table.rows.SelectList;
import dev.sluice.write.internal.ReferenceOrder.Cut;
import dev.sluice.write.internal.RowWriter.Written;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Lets the rows of one batch refer to each other in any order. A chunk that a foreign key refuses
 * waits here with those that follow it, until they can all be written in {@link ReferenceOrder}.
 */
final class WaitingRows<T> {
  /** A reference to a row that never comes must end in its own error, not in a full heap. */
  private static final long MOST_BYTES = 64L << 20;

  private final StoreEnvironment environment;
  private final RowWriter<T> writer;
  private final BinaryContents contents;
  private final Operation operation;
  private final boolean returning;
  private final Function<List<PendingRow<T>>, Mono<Written<T>>> statements;
  private final Map<Write, WriteShape> updates = new HashMap<>();
  private List<PendingRow<T>> rows = new ArrayList<>();
  private long bytes;
  private int tried;

  /** The {@code statements} write rows of one shape, and leave their uploads for another try. */
  WaitingRows(
      StoreEnvironment environment,
      RowWriter<T> writer,
      BinaryContents contents,
      Operation operation,
      boolean returning,
      Function<List<PendingRow<T>>, Mono<Written<T>>> statements) {
    this.environment = environment;
    this.writer = writer;
    this.contents = contents;
    this.operation = operation;
    this.returning = returning;
    this.statements = statements;
  }

  /** Writes a chunk as it is if it can. Empty if the chunk has to wait. */
  Mono<Written<T>> write(List<PendingRow<T>> chunk, Mono<Written<T>> asItIs) {
    return Mono.defer(
        () ->
            rows.isEmpty()
                ? unlessRefused(asItIs).switchIfEmpty(Mono.defer(() -> add(chunk)))
                : add(chunk));
  }

  /** Writes whatever still waits, or fails with the database's reason. */
  Mono<Written<T>> finish() {
    return Mono.defer(() -> rows.isEmpty() ? Mono.empty() : inOrder().delayUntil(this::clear));
  }

  /** Trying only when the rows have doubled keeps the work linear. */
  private Mono<Written<T>> add(List<PendingRow<T>> chunk) {
    rows.addAll(chunk);
    chunk.forEach(row -> bytes += Weights.of(row.values()));
    if (bytes > MOST_BYTES) {
      return finish();
    } else if (rows.size() < 2 * tried) {
      return Mono.empty();
    }
    tried = rows.size();
    return unlessRefused(inOrder()).delayUntil(this::clear);
  }

  private Mono<Written<T>> unlessRefused(Mono<Written<T>> write) {
    return environment
        .connections()
        .underSavepoint(write)
        .single()
        .onErrorComplete(
            error ->
                error instanceof ConstraintException && !(error instanceof DuplicateKeyException));
  }

  private Mono<Void> clear(Written<T> written) {
    List<PendingRow<T>> done = rows;
    rows = new ArrayList<>();
    bytes = 0;
    tried = 0;
    return Flux.fromIterable(done)
        .filter(PendingRow::endsChunk)
        .concatMap(contents::release)
        .then();
  }

  private Mono<Written<T>> inOrder() {
    return stored().flatMap(stored -> write(new ReferenceOrder(rows, stored)));
  }

  /** A ring is opened before its rows are deleted, and closed after they are written. */
  private Mono<Written<T>> write(ReferenceOrder plan) {
    boolean deletes = rows.get(0).shape().write.action() == Write.Action.DELETE;
    List<PendingRow<T>> open = new ArrayList<>(rows);
    List<PendingRow<T>> links = new ArrayList<>();
    for (Cut cut : plan.cuts) {
      if (!plan.isOverwritten(cut)) {
        links.add(link(plan, cut, deletes));
      }
      if (!deletes) {
        open.set(cut.row(), without(open.get(cut.row()), cut.reference()));
      }
    }
    SortedMap<Long, T> results = new TreeMap<>();
    Mono<Long> relink =
        each(
            links,
            some ->
                returning
                    ? writer.oneByOne(operation, some, true)
                    : writer.many(operation, some, Bulk.NONE, false),
            results);
    Map<Long, Integer> depths = new HashMap<>();
    IntStream.range(0, rows.size()).forEach(i -> depths.put(rows.get(i).position(), plan.depth(i)));
    Mono<Long> write =
        each(plan.byDepth().stream().map(open::get).toList(), some -> write(some, depths), results);
    return (deletes ? relink.then(write) : write.delayUntil(count -> relink))
        .map(count -> new Written<>(count, List.copyOf(results.values())));
  }

  /** In a merge, H2 checks each row against the table as it was before the statement. */
  private Mono<Written<T>> write(List<PendingRow<T>> some, Map<Long, Integer> depths) {
    Flux<Written<T>> depthByDepth =
        Flux.fromIterable(some)
            .bufferUntilChanged(row -> requireNonNull(depths.get(row.position())))
            .concatMap(statements);
    return Objects.equals(
            depths.get(some.get(0).position()), depths.get(some.get(some.size() - 1).position()))
        ? statements.apply(some)
        : unlessRefused(statements.apply(some)).switchIfEmpty(RowWriter.sum(depthByDepth));
  }

  /** Writes rows in their order, and files the objects that come back by position. */
  private Mono<Long> each(
      List<PendingRow<T>> all,
      Function<List<PendingRow<T>>, Mono<Written<T>>> write,
      Map<Long, T> results) {
    return Flux.fromIterable(all)
        .bufferUntilChanged(PendingRow::shape)
        .concatMap(alike -> environment.chunks(Flux.fromIterable(alike), PendingRow::weight))
        .concatMap(
            some ->
                write
                    .apply(some)
                    .doOnNext(
                        written -> {
                          for (int i = 0; returning && i < written.stored().size(); i++) {
                            results.put(some.get(i).position(), written.stored().get(i));
                          }
                        }))
        .reduce(0L, (sum, written) -> sum + written.count());
  }

  private PendingRow<T> without(PendingRow<T> row, SelfReference reference) {
    PendingRow<T> copy = row.copy();
    for (Property part : reference.nullable(row.shape().write.model())) {
      copy.values()[row.shape().inputs.indexOf(part)] = null;
    }
    return copy;
  }

  /** An update that sets or clears just one reference, and leaves the version alone. */
  private PendingRow<T> link(ReferenceOrder plan, Cut cut, boolean clears) {
    PendingRow<T> row = rows.get(cut.row());
    Model<?> model = row.shape().write.model();
    List<Property> set = cut.reference().nullable(model);
    // Another row of the ring refers to this one, so it has some key, if not a generated one.
    List<Property> by =
        Stream.concat(Stream.of(row.shape().write.matched()), model.uniqueKeys().stream())
            .filter(key -> !key.isEmpty() && key.stream().noneMatch(set::contains))
            .filter(key -> plan.values(cut.row(), key) != null)
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        operation.name()
                            + " failed: the object"
                            + row.where()
                            + " is part of a ring, and has no key by which to close it. Give it its key."));
    @Nullable Object[] values =
        Stream.of(
                clears ? new Object[set.size()] : plan.values(cut.row(), set),
                plan.values(cut.row(), by))
            .flatMap(part -> Stream.of(requireNonNull(part)))
            .toArray();
    WriteShape shape =
        updates.computeIfAbsent(
            new Write(Write.Action.UPDATE, model, set, by, List.of(), List.of(), null, Set.of()),
            update ->
                new WriteShape(
                    update, environment, new SelectList(environment, model, model.properties())));
    return new PendingRow<>(shape, values, row.object(), row.position());
  }

  /** The keys and references that the table holds for the rows that address one, by index. */
  private Mono<Map<Integer, @Nullable Object[]>> stored() {
    Map<Integer, @Nullable Object[]> stored = new LinkedHashMap<>();
    return Flux.fromStream(IntStream.range(0, rows.size()).boxed())
        .filter(i -> rows.get(i).shape().matched.length > 0)
        .bufferUntilChanged(i -> rows.get(i).shape().write.matched())
        .concatMap(alike -> Flux.fromIterable(alike).buffer(environment.chunkRows()))
        .concatMap(some -> read(some, stored))
        .then(Mono.just(stored));
  }

  private Mono<?> read(List<Integer> some, Map<Integer, @Nullable Object[]> stored) {
    WriteShape shape = rows.get(some.get(0)).shape();
    Model<?> model = shape.write.model();
    List<Property> by = shape.write.matched();
    List<Property> wanted =
        shape.selfReferences.stream()
            .flatMap(each -> Stream.concat(each.foreign().stream(), each.key().stream()))
            .distinct()
            .toList();
    SelectList columns = new SelectList(environment, model, wanted);
    return environment
        .statements()
        .list(
            Operation.read(operation.name()),
            RowBinder.many(
                environment.syntax().lookup(model, by, columns.sql()),
                by,
                some.stream().map(rows::get).map(row -> row.pick(row.shape().matched)).toList()),
            found -> {
              @Nullable Object[] read = columns.read(found);
              @Nullable Object[] values = new Object[model.properties().size()];
              for (int i = 0; i < read.length; i++) {
                values[wanted.get(i).index()] = read[i];
              }
              stored.put(some.get(columns.position(found)), values);
              return true;
            });
  }
}
