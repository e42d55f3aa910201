package dev.sluice.spring.repository;

import dev.sluice.Store;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import dev.sluice.error.UnknownOutcomeException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.frameworks.Frameworks;
import dev.sluice.spring.repository.Callbacks.Outgoing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Spring Data's {@code save}, in set-based statements. */
final class Saves<T, K> {
  private static final int CHUNK = 10_000;

  /** Up to this many, each run of like objects has its own statement, in the order given. */
  private static final int MOST_RUNS = 32;

  private final Entity<T, K> entity;
  private final Model<T> model;
  private final Store<T, K> inserts;

  /** The properties that a save hands back; the others stay as they were given. */
  private final List<Property> supplied;

  private final boolean updatesSupply;

  Saves(Entity<T, K> entity) {
    this.entity = entity;
    this.model = entity.model;
    this.inserts =
        entity.database.storeOf(
            Frameworks.leavingNulls(
                model, entity.database.mappings(), startingValues(model, entity.hasAuditor)),
            entity.getIdType());
    this.supplied =
        model.properties().stream()
            .filter(each -> model.key().contains(each) || isStamped(each) || each.isBinary())
            .toList();
    this.updatesSupply = !model.key().containsAll(supplied);
  }

  Mono<T> one(T object) {
    if (!entity.callbacks.watchesWrites()) {
      return Mono.defer(() -> write(new Outgoing<>(object, object, entity.isNew(object))));
    }
    return Mono.defer(() -> entity.callbacks.beforeSave(object, entity.isNew(object)))
        .flatMap(this::write)
        .flatMap(entity.callbacks::afterSave);
  }

  /**
   * One transaction. Each chunk is held back until the next is written or all is committed, so a
   * subscriber that takes the first of a few objects undoes nothing.
   */
  Flux<T> all(Publisher<? extends T> objects) {
    return Flux.defer(
            () -> {
              UnsavedStates<T> before = new UnsavedStates<>(model, supplied);
              Flux<List<T>> saved =
                  Flux.<T>from(objects)
                      .buffer(CHUNK)
                      .doOnNext(before::note)
                      .concatMap(this::chunk, 0);
              return entity
                  .database
                  .streamInTransaction(saved)
                  .doOnError(
                      error -> !(error instanceof UnknownOutcomeException),
                      error -> before.restore());
            })
        .buffer(2, 1)
        .concatMapIterable(pair -> pair.get(0), 1);
  }

  private Mono<List<T>> chunk(List<T> objects) {
    Flux<T> saved =
        Flux.fromIterable(withoutRepeats(objects))
            .concatMap(part -> prepare(part).flatMap(this::writeAll), 0)
            .concatMapIterable(list -> list);
    return (entity.callbacks.watchesWrites() ? saved.concatMap(entity.callbacks::afterSave) : saved)
        .collectList();
  }

  /**
   * Cuts before a row or a mutable object that comes again, as each save has a result of its own.
   */
  private List<List<T>> withoutRepeats(List<T> objects) {
    List<List<T>> parts = new ArrayList<>();
    Set<T> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<Object> keys = new HashSet<>();
    int start = 0;
    for (int i = 0; i < objects.size(); i++) {
      if (!note(objects.get(i), seen, keys)) {
        parts.add(objects.subList(start, i));
        start = i;
        seen.clear();
        keys.clear();
        note(objects.get(i), seen, keys);
      }
    }
    parts.add(objects.subList(start, objects.size()));
    return parts;
  }

  private boolean note(T object, Set<T> seen, Set<Object> keys) {
    return entity.isNew(object)
        ? model.type().isRecord() || seen.add(object)
        : keys.add(Optional.ofNullable(entity.getId(object)));
  }

  private Mono<List<Outgoing<T>>> prepare(List<T> objects) {
    return entity.callbacks.watchesWrites()
        ? Flux.fromIterable(objects)
            .concatMap(object -> entity.callbacks.beforeSave(object, entity.isNew(object)))
            .collectList()
        : Mono.just(
            objects.stream()
                .map(object -> new Outgoing<>(object, object, entity.isNew(object)))
                .toList());
  }

  private Mono<List<T>> writeAll(List<Outgoing<T>> rows) {
    List<T> results = new ArrayList<>(rows.stream().map(Outgoing::object).toList());
    return Flux.fromIterable(statements(rows))
        .concatMap(
            places ->
                writeAlike(places.stream().map(rows::get).toList())
                    .collectList()
                    .doOnNext(
                        saved ->
                            IntStream.range(0, saved.size())
                                .forEach(i -> results.set(places.get(i), saved.get(i)))),
            0)
        .then(Mono.just(results));
  }

  /** The positions of the objects that are written together. */
  private List<List<Integer>> statements(List<Outgoing<T>> rows) {
    List<List<Integer>> runs = new ArrayList<>();
    for (int i = 0; i < rows.size() && runs.size() <= MOST_RUNS; i++) {
      if (i == 0 || !areAlike(rows.get(i - 1), rows.get(i))) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(i);
    }
    if (runs.size() <= MOST_RUNS) {
      return runs;
    }
    // New rows go first, as a stored one may refer to them.
    Map<Boolean, List<Integer>> byNewness =
        IntStream.range(0, rows.size())
            .boxed()
            .collect(Collectors.partitioningBy(i -> rows.get(i).isNew()));
    return Stream.of(true, false).map(byNewness::get).filter(places -> !places.isEmpty()).toList();
  }

  /** An insert names only the columns that have values. */
  private boolean areAlike(Outgoing<T> one, Outgoing<T> other) {
    if (!one.isNew() || !other.isNew()) {
      return one.isNew() == other.isNew();
    }
    for (Property property : model.properties()) {
      if (!property.declaredType().isPrimitive()
          && (property.valueIn(one.row()) == null) != (property.valueIn(other.row()) == null)) {
        return false;
      }
    }
    return true;
  }

  private Flux<T> writeAlike(List<Outgoing<T>> rows) {
    Flux<T> written = Flux.fromIterable(rows).map(Outgoing::row);
    if (rows.size() == 1) {
      return write(rows.get(0)).flux();
    } else if (rows.get(0).isNew()) {
      return results(rows, inserts.insertAllReturning(written));
    }
    Flux<T> stored = entity.store.findByKeys(written.map(entity::getRequiredId));
    Flux<T> updated =
        entity
            .store
            .updateAll(written)
            .onErrorMap(NotFoundException.class, this::gone)
            .thenMany(
                updatesSupply
                    ? results(rows, stored)
                    : Flux.fromIterable(rows).map(Outgoing::object));
    // A batch would fail at a row that is missing, which without a version is no error here.
    return model.version().isPresent()
        ? updated
        : stored
            .count()
            .flatMapMany(
                found ->
                    found == rows.size()
                        ? updated
                        : Flux.fromIterable(rows).concatMap(this::write));
  }

  private Flux<T> results(List<Outgoing<T>> rows, Flux<T> stored) {
    return stored
        .collectList()
        .flatMapIterable(
            all ->
                IntStream.range(0, rows.size())
                    .mapToObj(i -> result(rows.get(i).object(), all.get(i)))
                    .toList());
  }

  private Mono<T> write(Outgoing<T> outgoing) {
    return (outgoing.isNew() ? inserts.insert(outgoing.row()) : entity.store.update(outgoing.row()))
        .map(stored -> result(outgoing.object(), stored))
        .onErrorResume(
            NotFoundException.class,
            missing ->
                model.version().isPresent()
                    ? Mono.error(gone(missing))
                    : Mono.just(outgoing.object()));
  }

  private Throwable gone(NotFoundException missing) {
    return new StaleException(String.valueOf(missing.getMessage()), missing);
  }

  private T result(T given, T stored) {
    return Frameworks.taking(model, given, stored, supplied);
  }

  private static boolean isStamped(Property property) {
    return property.role() != Property.Role.PLAIN && property.role() != Property.Role.COMPUTED;
  }

  /** A key of 0 is generated, a primitive version starts at 1, and every stamp is made afresh. */
  private static Map<Property, UnaryOperator<@Nullable Object>> startingValues(
      Model<?> model, boolean hasAuditor) {
    Map<Property, UnaryOperator<@Nullable Object>> values = new HashMap<>();
    for (Property property : model.properties()) {
      if (isStamped(property) && (hasAuditor || !property.isAuthor())) {
        Object start =
            property.declaredType().isPrimitive() && property.role() == Property.Role.VERSION
                ? property.load(1)
                : null;
        values.put(property, given -> start);
      } else if (model.key().equals(List.of(property))) {
        values.put(
            property,
            given -> given instanceof Number number && number.doubleValue() == 0 ? null : given);
      }
    }
    return values;
  }
}
