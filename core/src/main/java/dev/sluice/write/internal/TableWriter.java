package dev.sluice.write.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.connection.internal.Operation;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.query.Field;
import dev.sluice.seal.Seal;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.write.Change;
import dev.sluice.write.EntityWriter;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import dev.sluice.write.internal.RowWriter.Written;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Writes one table. Every call is the same path: prepare each row, then write it alone or in
 * chunks.
 */
public final class TableWriter<T, K> implements EntityWriter<T, K> {

  /** One of the preparer's methods, for whichever preparer a call has. */
  private interface Action<S, T, K> {
    PendingRow<T> row(RowPreparer<T, K> preparer, S item, long position);
  }

  private final StoreEnvironment environment;
  private final Model<T> model;
  private final KeyType<K> keys;
  private final List<Property> identity;
  private final List<Property> settable;
  private final ShapeCache shapes;
  private final RowPreparer<T, K> preparer;
  private final RowWriter<T> writer;
  private final BatchOpener<T> batches;

  public TableWriter(StoreEnvironment environment, Model<T> model, KeyType<K> keys) {
    this(environment, model, keys, model.key(), model.properties());
  }

  private TableWriter(
      StoreEnvironment environment,
      Model<T> model,
      KeyType<K> keys,
      List<Property> identity,
      List<Property> settable) {
    this.environment = environment;
    this.model = model;
    this.keys = keys;
    this.identity = identity;
    this.settable = settable;
    this.shapes = new ShapeCache(environment, model, identity, settable);
    this.preparer = new RowPreparer<>(environment, model, keys, shapes);
    this.writer = new RowWriter<>(environment, model, shapes.all);
    this.batches = new BatchOpener<>(environment, shapes, writer);
  }

  @Override
  public Mono<T> insert(T object) {
    return writeOneReturning("insert", object, RowPreparer::insert);
  }

  @Override
  public Mono<Long> insertAll(Publisher<? extends T> objects) {
    return writeAll("insertAll", objects, RowPreparer::insert);
  }

  @Override
  public Flux<T> insertAllReturning(Publisher<? extends T> objects) {
    return writeAllReturning("insertAllReturning", objects, RowPreparer::insert);
  }

  @Override
  public Mono<T> insertIfAbsent(T object) {
    return writeOneReturning("insertIfAbsent", object, RowPreparer::insertIfAbsent);
  }

  @Override
  public Mono<Long> insertAllIfAbsent(Publisher<? extends T> objects) {
    return writeAll("insertAllIfAbsent", objects, RowPreparer::insertIfAbsent);
  }

  @Override
  public Mono<T> update(T object) {
    return writeOneReturning("update", object, RowPreparer::update);
  }

  @Override
  public Mono<Long> updateAll(Publisher<? extends T> objects) {
    return writeAll("updateAll", objects, RowPreparer::update);
  }

  @Override
  public Mono<T> updateKey(K oldKey, T object) {
    return writeOneReturning("updateKey", new Change<>(oldKey, object), RowPreparer::updateKey);
  }

  @Override
  public Mono<Long> updateKeys(Publisher<Change<K, T>> changes) {
    return writeAll("updateKeys", changes, RowPreparer::updateKey);
  }

  @Override
  public Mono<T> updateIfUnchanged(T original, T changed) {
    return writeOneReturning(
        "updateIfUnchanged", new Change<>(original, changed), RowPreparer::updateIfUnchanged);
  }

  @Override
  public Mono<Long> updateAllIfUnchanged(Publisher<Change<T, T>> changes) {
    return writeAll("updateAllIfUnchanged", changes, RowPreparer::updateIfUnchanged);
  }

  @Override
  public Mono<T> upsert(T object) {
    return writeOneReturning("upsert", object, RowPreparer::upsert);
  }

  @Override
  public Mono<Long> upsertAll(Publisher<? extends T> objects) {
    return writeAll("upsertAll", objects, RowPreparer::upsert);
  }

  @Override
  public Flux<T> upsertAllReturning(Publisher<? extends T> objects) {
    return writeAllReturning("upsertAllReturning", objects, RowPreparer::upsert);
  }

  @Override
  public Mono<Boolean> delete(T object) {
    return Seal.result(
        single("delete", object, RowPreparer::delete, false).map(written -> written.count() > 0));
  }

  @Override
  public Mono<Long> deleteAll(Publisher<? extends T> objects) {
    return writeAll("deleteAll", objects, RowPreparer::delete);
  }

  @Override
  public Mono<Boolean> deleteByKey(K key) {
    return Seal.result(
        single("deleteByKey", key, RowPreparer::deleteByKey, false)
            .map(written -> written.count() > 0));
  }

  @Override
  public Mono<Long> deleteByKeys(Publisher<? extends K> wanted) {
    return writeAll("deleteByKeys", wanted, RowPreparer::deleteByKey);
  }

  @Override
  public Flux<LoadProgress> load(Publisher<? extends T> objects, LoadOptions<T> options) {
    return loadFrom(done -> Load.<T>after(done, objects), options);
  }

  @Override
  public Flux<LoadProgress> loadFrom(
      LongFunction<? extends Publisher<? extends T>> source, LoadOptions<T> options) {
    return Seal.result(
        environment.streamAsAuthor(
            model,
            author ->
                new Load<>(environment, model, batches, options)
                    .run(
                        source,
                        options.isUpsert()
                            ? preparer.by(author)::upsert
                            : preparer.by(author)::insert)));
  }

  @Override
  public Mono<Boolean> clearCheckpoint(String name) {
    return Seal.result(new Checkpoint(environment, name, model.table()).clear());
  }

  @Override
  public EntityWriter<T, K> only(List<? extends Field<? super T, ?>> fields) {
    List<Property> chosen = properties(fields);
    for (Property property : chosen) {
      if (property.role() != Property.Role.PLAIN || model.key().contains(property)) {
        throw new InvalidInputException(
            property
                + " is a key, a version, a timestamp or computed, so an update cannot choose to set it.");
      }
    }
    return new TableWriter<>(environment, model, keys, identity, chosen);
  }

  @Override
  public EntityWriter<T, K> by(List<? extends Field<? super T, ?>> alternateKey) {
    List<Property> chosen = properties(alternateKey);
    List<Property> key =
        model.uniqueKeys().stream()
            .filter(known -> Set.copyOf(known).equals(Set.copyOf(chosen)))
            .findFirst()
            .orElseThrow(
                () ->
                    new MappingException(
                        chosen
                            + " is not an alternate key. Mark it with @Unique, or with a unique @Index."));
    return new TableWriter<>(environment, model, keys, key, settable);
  }

  private List<Property> properties(List<? extends Field<? super T, ?>> fields) {
    return fields.stream().flatMap(field -> model.propertiesUnder(field.name()).stream()).toList();
  }

  private <S> Mono<T> writeOneReturning(String name, S item, Action<S, T, K> action) {
    return Seal.result(
        single(name, item, action, true)
            .mapNotNull(written -> written.stored().isEmpty() ? null : written.stored().get(0)));
  }

  /**
   * One statement is atomic by itself; an upload, or a result that may yet be refused, needs a
   * transaction.
   */
  private <S> Mono<Written<T>> single(
      String name, S item, Action<S, T, K> action, boolean returning) {
    Operation operation = Operation.write(model, name);
    return environment.asAuthor(
        model,
        author -> {
          PendingRow<T> row =
              action.row(
                  preparer.by(author),
                  requireNonNull(item, () -> operation.name() + " was given null."),
                  -1);
          boolean hasContent = shapes.hasBinary && row.hasUnreadContent();
          Mono<Written<T>> write =
              hasContent
                  ? withContent(operation, row, returning)
                  : writer.one(operation, row, returning);
          return environment
              .connections()
              .undoably(
                  write,
                  hasContent
                      ? Mono.just(false)
                      : writer.mayCommitItself(operation, row, returning));
        });
  }

  private Mono<Written<T>> withContent(Operation operation, PendingRow<T> row, boolean returning) {
    return BinaryContents.during(
            environment,
            shapes,
            operation,
            contents ->
                contents.read(row).flatMapMany(ready -> writer.one(operation, ready, returning)))
        .single();
  }

  private <S> Mono<Long> writeAll(
      String name, Publisher<? extends S> items, Action<S, T, K> action) {
    return Seal.result(
        environment.asAuthor(
            model,
            author ->
                environment
                    .connections()
                    .atomic(batch(name, items, action, preparer.by(author), false))
                    .reduce(0L, (sum, written) -> sum + written.count())));
  }

  private Flux<T> writeAllReturning(
      String name, Publisher<? extends T> objects, Action<T, T, K> action) {
    return Seal.result(
        environment.streamAsAuthor(
            model,
            author ->
                environment
                    .connections()
                    .atomic(
                        batch(name, objects, action, preparer.by(author), true)
                            .concatMapIterable(Written::stored, 1))));
  }

  private <S> Flux<Written<T>> batch(
      String name,
      Publisher<? extends S> items,
      Action<S, T, K> action,
      RowPreparer<T, K> callsPreparer,
      boolean returning) {
    Operation operation = Operation.write(model, name);
    return batches.during(
        operation,
        returning,
        new MovedCells(),
        batch -> batch.write(prepared(operation, items, action, callsPreparer, returning)));
  }

  private <S> Flux<PendingRow<T>> prepared(
      Operation operation,
      Publisher<? extends S> items,
      Action<S, T, K> action,
      RowPreparer<T, K> callsPreparer,
      boolean returning) {
    long[] next = {0};
    return Seal.<S>source(items)
        .map(
            item -> {
              long position = next[0]++;
              try {
                PendingRow<T> row = action.row(callsPreparer, item, position);
                return returning ? row : row.withoutObject();
              } catch (InvalidInputException e) {
                throw new InvalidInputException(
                    operation.name() + " failed at position " + position + ": " + e.getMessage(),
                    e);
              }
            });
  }
}
