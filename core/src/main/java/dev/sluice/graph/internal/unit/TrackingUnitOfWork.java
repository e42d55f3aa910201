package dev.sluice.graph.internal.unit;

import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.graph.internal.GraphTables;
import dev.sluice.mapping.Getter;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.internal.members.PropertyName;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.read.internal.PartialLists;
import dev.sluice.seal.Seal;
import dev.sluice.table.rows.Keys;
import io.r2dbc.spi.Option;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * A unit of work. Its state changes only under its lock, which is never held while a statement
 * runs.
 */
public final class TrackingUnitOfWork implements UnitOfWork {
  private final GraphTables tables;
  private final Set<Option> options;
  private final IdentityMap map;
  private final Linker linker;
  private final Map<Object, Mono<Object>> loading = new HashMap<>();
  private final Map<List<Object>, KeyType<Object>> keyTypes = new ConcurrentHashMap<>();
  private final AtomicBoolean saving = new AtomicBoolean();

  private volatile boolean undone;

  public TrackingUnitOfWork(GraphTables tables, Set<Option> options) {
    this.tables = tables;
    this.options = options;
    this.map = new IdentityMap(tables.environment().mappings());
    this.linker = new Linker(map);
  }

  @Override
  public <T> Mono<T> find(Class<T> type, Object key) {
    return Seal.result(
        Mono.defer(
            () -> {
              Model<?> model = map.modelOf(type);
              return load(model, model.key(), stored(model, key)).ofType(type);
            }));
  }

  @Override
  public <T> Mono<T> findBy(Class<T> type, Map<String, ?> alternateKey) {
    return Seal.result(
        Mono.defer(
            () -> {
              Model<?> model = map.modelOf(type);
              List<Property> key =
                  model.uniqueKeys().stream()
                      .filter(
                          known ->
                              known.stream()
                                  .map(Property::name)
                                  .collect(Collectors.toSet())
                                  .equals(alternateKey.keySet()))
                      .findFirst()
                      .orElseThrow(
                          () ->
                              new InvalidInputException(
                                  alternateKey.keySet()
                                      + " is not a key of "
                                      + model
                                      + ", which has "
                                      + model.uniqueKeys()
                                      + "."));
              return load(
                      model,
                      key,
                      key.stream()
                          .map(
                              part ->
                                  tables
                                      .environment()
                                      .accepted(part, part.store(alternateKey.get(part.name()))))
                          .toArray())
                  .ofType(type);
            }));
  }

  @Override
  public <T> Mono<T> getOrCreate(Class<T> type, Object key, Supplier<? extends T> create) {
    return Seal.result(
        find(type, key).switchIfEmpty(Mono.fromSupplier(() -> created(type, key, create))));
  }

  @Override
  public <T> Flux<T> attach(Publisher<T> objects) {
    return Seal.result(Seal.<T>source(objects).mapNotNull(this::attached));
  }

  @Override
  public <T> Mono<T> reload(T object) {
    return Seal.result(
        Mono.fromSupplier(() -> entry(object))
            .flatMap(
                held ->
                    tables
                        .lookup(
                            held.model, held.model.key(), List.<@Nullable Object[]>of(held.key()))
                        .mapNotNull(rows -> reloaded(object, rows.get(0)))));
  }

  @Override
  public synchronized <T> T current(T object) {
    return objectOf(map.require(object));
  }

  @Override
  public synchronized <T> List<T> held(Class<T> type) {
    return map.all().stream()
        .filter(held -> type.isInstance(held.object) && !linker.isGone(held))
        .map(map::current)
        .map(type::cast)
        .toList();
  }

  @Override
  public synchronized <T> T add(T object) {
    requireWritable();
    if (map.find(object).isPresent()) {
      throw new DuplicateKeyException(
          "This unit of work already holds that "
              + object.getClass().getSimpleName()
              + ", or one with its key. Use replace to change it.");
    }
    linker.add(object, this::hold);
    return object;
  }

  @Override
  public synchronized <T> T replace(T object, T changed) {
    requireWritable();
    HeldObject held = map.require(object);
    if (map.isOutdated(object)) {
      throw new InvalidInputException(
          "That "
              + held.model
              + " has since been replaced, linked or saved, which its replacement would undo. Start from current(object).");
    } else if (!Keys.in(held.model.key(), held.object).equals(Keys.in(held.model.key(), changed))) {
      throw new InvalidInputException(
          "The replacement of a "
              + held.model
              + " has another key. Use updateKey on its store instead.");
    }
    held.lists.clear();
    map.become(held, changed);
    return objectOf(held);
  }

  @Override
  public synchronized void delete(Object object) {
    requireWritable();
    HeldObject held = map.require(object);
    held.deleted = true;
    if (held.isNew()) {
      evict(object);
    }
  }

  @Override
  public synchronized <T> void link(T owner, Getter<T, ?> relation, Object target) {
    change(owner, relation, target, true);
  }

  @Override
  public synchronized <T> void unlink(T owner, Getter<T, ?> relation, Object target) {
    change(owner, relation, target, false);
  }

  @Override
  public synchronized boolean isDirty(Object object) {
    HeldObject held = map.require(object);
    return held.isDirty() || linker.isGone(held);
  }

  @Override
  public synchronized void evict(Object object) {
    map.find(object)
        .ifPresent(
            held -> {
              map.remove(held);
              linker.forget(held);
            });
  }

  @Override
  public synchronized void clear() {
    map.all().forEach(linker::forget);
    map.clear();
    linker.pending.clear();
  }

  @Override
  public Mono<Void> saveAll() {
    return Seal.result(
        Mono.using(
            this::beginSaving,
            flush ->
                Mono.deferContextual(
                    context ->
                        flush
                            .run(tables)
                            .doOnSuccess(
                                written -> {
                                  saved(flush);
                                  tables
                                      .environment()
                                      .connections()
                                      .onRollback(context, () -> undone = true);
                                })),
            flush -> saving.set(false)));
  }

  private synchronized Flush beginSaving() {
    requireWritable();
    if (undone) {
      throw new SluiceException(
          "This unit of work was saved in a transaction that rolled back, so it holds rows that do not exist. Make the unit within the work that is retried.");
    }
    Flush flush = new Flush(map, linker);
    if (saving.getAndSet(true)) {
      throw new SluiceException("This unit of work is already being saved. Wait for that to end.");
    }
    return flush;
  }

  private synchronized void saved(Flush flush) {
    flush.apply();
  }

  private synchronized Mono<Object> load(
      Model<?> model, List<Property> key, @Nullable Object[] values) {
    Optional<HeldObject> held = map.find(model, key, values);
    if (held.isPresent()) {
      return linker.isGone(held.get()) ? Mono.empty() : Mono.just(map.current(held.get()));
    }
    Object request = List.of(key, Keys.of(values));
    return loading.computeIfAbsent(
        request,
        first ->
            tables
                .lookup(model, key, List.<@Nullable Object[]>of(values))
                .mapNotNull(rows -> rows.get(0).isEmpty() ? null : attached(rows.get(0).get(0)))
                .doOnTerminate(() -> loaded(request))
                .cache());
  }

  private synchronized void loaded(Object request) {
    loading.remove(request);
  }

  private synchronized <T> T created(Class<T> type, Object key, Supplier<? extends T> create) {
    Model<?> model = map.modelOf(type);
    Object[] wanted = stored(model, key);
    Optional<HeldObject> meanwhile =
        map.find(model, model.key(), wanted).filter(held -> !held.deleted);
    if (meanwhile.isPresent()) {
      return type.cast(map.current(meanwhile.get()));
    }
    T object = create.get();
    if (!Keys.of(wanted).equals(Keys.in(model.key(), object))) {
      throw new InvalidInputException(
          "The new " + model + " does not have the key that was asked for.");
    }
    return add(object);
  }

  private synchronized <T> @Nullable T attached(T row) {
    HeldObject held = hold(row);
    return linker.isGone(held) ? null : objectOf(held);
  }

  private HeldObject hold(Object row) {
    return hold(row, Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  /**
   * Holds a row and those in its relations, and makes those relations point at the instances held.
   */
  private HeldObject hold(Object row, Set<Object> entered) {
    Optional<HeldObject> known = map.find(row);
    if (!entered.add(row)) {
      return known.orElseThrow();
    } else if (known.isEmpty() && !Keys.isWholeIn(map.modelOf(row.getClass()).key(), row)) {
      throw new InvalidInputException(
          "That "
              + row.getClass().getSimpleName()
              + " has no key, so it was not read from the database. Use add.");
    }
    HeldObject held = known.orElseGet(() -> map.add(row));
    boolean fresh = known.isEmpty() || options.contains(Option.REFRESH);
    if (known.isEmpty()) {
      held.stored = HeldObject.snapshot(held.model, row);
    } else if (fresh) {
      refresh(held, row);
    }
    Map<String, @Nullable Object> relations = new HashMap<>();
    for (Relation relation : held.model.relations()) {
      List<Object> targets = relation.get(row);
      if (targets != null) {
        List<Object> instances =
            targets.stream().map(target -> map.current(hold(target, entered))).toList();
        targets.forEach(target -> noteSpelling(relation, row, target));
        if (fresh || mayBeUnloaded(relation, held)) {
          held.lists.remove(relation);
          relations.put(relation.name(), PartialLists.holdingLike(relation, row, instances));
        }
      }
    }
    if (!relations.isEmpty()) {
      map.become(held, held.model.copy(held.object, relations));
    }
    return held;
  }

  /** A class that cannot hold null has an empty list in its place. */
  private boolean mayBeUnloaded(Relation relation, HeldObject held) {
    List<Object> present = relation.get(map.current(held));
    return present == null
        || (present.isEmpty()
            && !held.lists.containsKey(relation)
            && !relation.canBeUnloaded(held.object));
  }

  /**
   * A foreign key that a relation was loaded along names its parent, however it is padded or cased.
   */
  private void noteSpelling(Relation relation, Object owner, Object target) {
    if (relation.link().isEmpty()) {
      @Nullable Object[] own = Keys.values(relation.ownKey(), owner);
      @Nullable Object[] other = Keys.values(relation.targetKey(), target);
      // Otherwise one of the two was edited after it was read.
      boolean respelled = !Keys.same(own, other) && Keys.loosely(own).equals(Keys.loosely(other));
      if (respelled && relation.type() == Relation.Type.BELONGS_TO) {
        map.alias(map.require(target), relation.targetKey(), own);
      } else if (respelled) {
        map.alias(map.require(owner), relation.ownKey(), other);
      }
    }
  }

  private synchronized <T> @Nullable T reloaded(T object, List<Object> rows) {
    HeldObject held = map.require(object);
    if (rows.isEmpty()) {
      evict(held.object);
      return null;
    }
    refresh(held, rows.get(0));
    held.deleted = false;
    return objectOf(held);
  }

  private void refresh(HeldObject held, Object row) {
    map.become(held, held.model.build(held.model.stored(row), held.object));
    held.stored = HeldObject.snapshot(held.model, row);
    held.awaited.clear();
    linker.forget(held);
  }

  private void change(Object owner, Getter<?, ?> relation, Object target, boolean linked) {
    requireWritable();
    HeldObject held = map.require(owner);
    linker.change(
        held.model.relation(PropertyName.of(relation).name()), held, map.require(target), linked);
  }

  private synchronized HeldObject entry(Object object) {
    return map.require(object);
  }

  @SuppressWarnings("unchecked") // The key type is filed under the key's own class.
  private Object[] stored(Model<?> model, Object key) {
    Class<Object> type = (Class<Object>) key.getClass();
    return keyTypes
        .computeIfAbsent(List.of(model, type), unknown -> new KeyType<>(model, type))
        .store(key);
  }

  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // Callers ask for the class that they gave.
  private <T> T objectOf(HeldObject held) {
    return (T) map.current(held);
  }

  private void requireWritable() {
    if (options.contains(Option.READ_ONLY)) {
      throw new SluiceException("This unit of work is read-only.");
    }
  }
}
