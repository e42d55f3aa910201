package dev.sluice.generator.runtime;

import static java.util.Objects.requireNonNull;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.NotFoundException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.query.Field;
import dev.sluice.read.Query;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Stores what a route has read, object by object, and changes only what the route carries. */
@NullMarked
final class XmlImport {
  /**
   * An object with the stored values that it is to have, and the row that it stands for, if any.
   */
  private record Pending(
      XmlRoute.Step step,
      Object given,
      Model<?> model,
      List<@Nullable Object> values,
      @Nullable Object found) {}

  private final Database db;

  /** For each object that was read, the properties that the document gives no value. */
  private final IdentityHashMap<Object, Set<String>> absent;

  XmlImport(Database db, IdentityHashMap<Object, Set<String>> absent) {
    this.db = db;
    this.absent = absent;
  }

  /** Emits the object as it is stored, without its relations. */
  Mono<Object> store(XmlRoute.Step step, Object given) {
    return resolve(step, given, Map.of(), null).flatMap(this::write);
  }

  /**
   * Stores the objects that it refers to, which may complete its key, and then looks for its row.
   *
   * @param only the stored child of a has-one, which needs no key to be found
   */
  private Mono<Pending> resolve(
      XmlRoute.Step step,
      Object given,
      Map<String, @Nullable Object> inherited,
      @Nullable Object only) {
    XmlRoute.Shape shape = step.shapeOf(given);
    Model<?> model = db.mappings().model(shape.type()).root();
    Map<String, @Nullable Object> carried = new HashMap<>(inherited);
    model.properties().stream()
        .filter(each -> shape.values().contains(each.name()) && !lacksMandatory(given, each))
        .forEach(each -> carried.put(each.name(), each.storedIn(given)));
    return Flux.fromIterable(shape.nested())
        .concatMap(
            nested -> {
              Relation relation = model.relation(nested.name());
              Object parent =
                  relation.type() == Relation.Type.BELONGS_TO ? relation.valueIn(given) : null;
              return parent == null
                  ? Mono.empty()
                  : store(nested, parent)
                      .doOnNext(
                          stored ->
                              carried.putAll(
                                  pair(relation.ownKey(), relation.targetKey(), stored)));
            })
        .then(
            Mono.defer(
                () ->
                    shape.key().isEmpty()
                        ? Mono.just(Optional.ofNullable(only).filter(shape.type()::isInstance))
                        : find(step, shape, model, carried)))
        .map(
            found ->
                new Pending(
                    step,
                    given,
                    model,
                    values(step, given, model, carried, found.orElse(null)),
                    found.orElse(null)));
  }

  /** A primitive that is absent was read as zero, which is not to be stored. */
  private boolean lacksMandatory(Object given, Property property) {
    return requireNonNull(absent.get(given)).contains(property.name())
        && (property.column().required() || property.valueIn(given) != null);
  }

  private Mono<Optional<Object>> find(
      XmlRoute.Step step,
      XmlRoute.Shape shape,
      Model<?> model,
      Map<String, @Nullable Object> carried) {
    Mono<Object> row =
        step.mode() == XmlRoute.Mode.INSERT
            ? Mono.empty()
            : where(model, shape.key(), carried).next();
    return row.map(Optional::of)
        .switchIfEmpty(
            step.mode() == XmlRoute.Mode.KEY_ONLY
                ? Mono.error(
                    () ->
                        new NotFoundException(
                            "<"
                                + step.name()
                                + "> gives only the key "
                                + shape.key()
                                + ", and no "
                                + shape.type().getSimpleName()
                                + " has it. Store that object first."))
                : Mono.just(Optional.empty()));
  }

  /** A row that is found keeps its primary key, and all that the route does not carry. */
  private List<@Nullable Object> values(
      XmlRoute.Step step,
      Object given,
      Model<?> model,
      Map<String, @Nullable Object> carried,
      @Nullable Object found) {
    if (found != null && found.getClass() != given.getClass()) {
      throw new InvalidInputException(
          "<"
              + step.name()
              + "> is a "
              + given.getClass().getSimpleName()
              + ", but the row with its key is a "
              + found.getClass().getSimpleName()
              + ". Delete the row, or correct the document.");
    }
    @Nullable Object[] values = model.stored(found == null ? given : found);
    for (Property each : model.properties()) {
      if (carried.containsKey(each.name()) && (found == null || !model.key().contains(each))) {
        values[each.index()] = carried.get(each.name());
      } else if (found == null
          && lacksMandatory(given, each)
          && !isLeftToDatabase(model, each, given)) {
        throw new InvalidInputException(
            "<%s> is a new row, and %s is mandatory, but has no value. Add it to the route and the document, or store the row first."
                .formatted(step.name(), each));
      }
    }
    return Arrays.asList(values);
  }

  private static boolean isLeftToDatabase(Model<?> model, Property property, Object given) {
    return property.valueIn(given) == null
        && (model.generatedKey().equals(Optional.of(property))
            || model.filledWhenNull().contains(property));
  }

  private Mono<Object> write(Pending pending) {
    Model<?> model = pending.model;
    Map<String, @Nullable Object> unloaded = new HashMap<>();
    model.relations().forEach(relation -> unloaded.put(relation.name(), null));
    @Nullable Object[] values = pending.values.toArray();
    Object row = model.build(values, model.copy(pending.given, unloaded));
    Mono<Object> stored =
        pending.found == null
            ? storeOf(model).insert(row)
            : Arrays.deepEquals(values, model.stored(pending.found))
                ? Mono.just(pending.found)
                : storeOf(model).update(row);
    return stored.delayUntil(
        owner ->
            Flux.fromIterable(pending.step.shapeOf(pending.given).nested())
                .concatMap(
                    nested -> {
                      Relation relation = model.relation(nested.name());
                      List<Object> held = relation.get(pending.given);
                      if (held == null || relation.type() == Relation.Type.BELONGS_TO) {
                        return Mono.empty();
                      }
                      return relation.link().isPresent()
                          ? link(nested, relation, owner, held)
                          : adopt(nested, relation, owner, held, pending.found != null);
                    }));
  }

  private Mono<Void> link(XmlRoute.Step step, Relation relation, Object owner, List<Object> held) {
    Model<?> model = relation.owner();
    return Flux.fromIterable(held)
        .concatMap(each -> store(step, each))
        .collectList()
        .flatMap(
            all ->
                storeOf(model)
                    .toDepth(1)
                    .updateTree(
                        model.copy(
                            owner,
                            Collections.singletonMap(relation.name(), relation.holding(all)))))
        .then();
  }

  /** The children that the document lacks go first, as a new one may take their unique values. */
  private Mono<Void> adopt(
      XmlRoute.Step step,
      Relation relation,
      Object owner,
      List<Object> held,
      boolean mayHaveChildren) {
    Map<String, @Nullable Object> foreignKey = pair(relation.targetKey(), relation.ownKey(), owner);
    Flux<Object> rows =
        mayHaveChildren
            ? where(relation.target(), List.copyOf(foreignKey.keySet()), foreignKey)
            : Flux.empty();
    return rows.collectList()
        .flatMap(
            stored -> {
              Object only =
                  relation.type() == Relation.Type.HAS_ONE && !stored.isEmpty()
                      ? stored.get(0)
                      : null;
              return Flux.fromIterable(held)
                  .concatMap(each -> resolve(step, each, foreignKey, only))
                  .collectList()
                  .delayUntil(children -> drop(relation, lacking(relation, stored, children)))
                  .flatMapIterable(children -> children)
                  .concatMap(this::write)
                  .then();
            });
  }

  /** The stored children that the document lacks. */
  private static List<Object> lacking(
      Relation relation, List<Object> stored, List<Pending> children) {
    Model<?> model = relation.target();
    Set<List<Object>> own = new HashSet<>();
    stored.forEach(row -> own.add(keyOf(model, row)));
    Set<List<Object>> kept = new HashSet<>();
    Map<Class<?>, Pending> keyless = new HashMap<>();
    for (Pending child : children) {
      if (child.found != null) {
        List<Object> key = keyOf(model, child.found);
        kept.add(key);
        if (!own.contains(key)) {
          requireFreeToMove(relation, child, child.found);
        }
      } else if (relation.isOwned() && child.step.shapeOf(child.given).key().isEmpty()) {
        keyless.put(child.given.getClass(), child);
      }
    }
    List<Object> lacking =
        stored.stream().filter(row -> !kept.contains(keyOf(model, row))).toList();
    for (Object row : lacking) {
      Pending successor = keyless.get(row.getClass());
      if (successor != null) {
        requireAllCarried(relation, successor, row);
      }
    }
    return lacking;
  }

  /** A generated id may be that of another database, so it is no reason to move a row. */
  private static void requireFreeToMove(Relation relation, Pending child, Object row) {
    List<String> key = child.step.shapeOf(child.given).key();
    boolean byId = child.model.generatedKey().filter(id -> key.contains(id.name())).isPresent();
    if ((relation.isOwned() || byId)
        && relation.targetKey().stream().allMatch(part -> part.valueIn(row) != null)) {
      throw new InvalidInputException(
          "<%s> has the key %s of a row that belongs to another %s. Correct the key, or move the row first."
              .formatted(child.step.name(), key, relation.owner().type().getSimpleName()));
    }
  }

  /** With no key, a row is deleted and inserted again, and has only what the route carries. */
  private static void requireAllCarried(Relation relation, Pending successor, Object row) {
    XmlRoute.Shape shape = successor.step.shapeOf(row);
    Model<?> model = successor.model;
    Set<String> carried = new HashSet<>(shape.values());
    Stream.concat(
            Stream.concat(model.generatedKey().stream(), relation.targetKey().stream()),
            shape.nested().stream().flatMap(each -> model.relation(each.name()).ownKey().stream()))
        .forEach(each -> carried.add(each.name()));
    for (Property each : model.properties()) {
      if (!carried.contains(each.name())
          && each.valueIn(row) != null
          && successor.values.get(each.index()) == null) {
        throw new InvalidInputException(
            "<%s> has no key, so it would replace stored rows and lose %s. Give the element a key, or that attribute."
                .formatted(successor.step.name(), each));
      }
    }
  }

  private Mono<Long> drop(Relation relation, List<Object> dropped) {
    Model<?> model = relation.target();
    if (relation.isOwned()) {
      return storeOf(model).deleteTrees(Flux.fromIterable(dropped));
    }
    return storeOf(model)
        .updateAll(
            Flux.fromIterable(dropped)
                .map(
                    row -> {
                      @Nullable Object[] values = model.stored(row);
                      for (Property part : relation.targetKey()) {
                        if (part.column().required()) {
                          throw new InvalidInputException(
                              "The document leaves a stored child out of "
                                  + relation
                                  + ", which does not own it, and the child needs a parent. Move or delete it first.");
                        }
                        values[part.index()] = null;
                      }
                      return model.build(values, row);
                    }));
  }

  /** The rows with these stored values; none if any of them is null. */
  private Flux<Object> where(
      Model<?> model, List<String> names, Map<String, @Nullable Object> stored) {
    Query<Object, Void> query = storeOf(model).query();
    for (String name : names) {
      Object value = stored.get(name);
      if (value == null) {
        return Flux.empty();
      }
      query = query.where(Field.named(name).eq(requireNonNull(model.property(name).load(value))));
    }
    return query.all().collectList().flatMapIterable(rows -> rows);
  }

  private static Map<String, @Nullable Object> pair(
      List<Property> foreign, List<Property> referred, Object parent) {
    Map<String, @Nullable Object> values = new HashMap<>();
    for (int i = 0; i < foreign.size(); i++) {
      values.put(foreign.get(i).name(), referred.get(i).storedIn(parent));
    }
    return values;
  }

  private static List<Object> keyOf(Model<?> model, Object row) {
    return model.key().stream()
        .map(part -> requireNonNull(part.storedIn(row)))
        .<Object>map(value -> value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value)
        .toList();
  }

  @SuppressWarnings("unchecked") // It is given only objects of its model.
  private Store<Object, Void> storeOf(Model<?> model) {
    return (Store<Object, Void>) db.store(model.type());
  }
}
