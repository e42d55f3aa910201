package dev.sluice.documents.xml;

import dev.sluice.Database;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Finds the rows that imported objects stand for, with one query for each key of each relation. */
record RowMatcher(Database db) {
  /** Every database takes a list of this many values. */
  private static final int KEYS_PER_QUERY = 10_000;

  /** The rows that have any of the objects' values of a key, by {@link #keyOf}. */
  <T> Mono<Map<Object, T>> rows(Model<T> model, List<Property> key, List<T> objects) {
    return Flux.fromIterable(objects)
        .filter(object -> has(key, object))
        .buffer(KEYS_PER_QUERY)
        .concatMap(some -> db.store(model.type()).where(anyOf(key, some)).all())
        .collectMap(row -> keyOf(key, row));
  }

  /** The objects, with the primary key of its row in each related object that can be matched. */
  <T> Mono<List<T>> within(Model<T> model, List<T> objects, @Nullable Relation via) {
    Mono<List<T>> result = Mono.just(objects);
    for (Relation relation : model.relations()) {
      if ((via == null || !relation.mirrors(via))
          && objects.stream().anyMatch(object -> relation.get(object) != null)) {
        result = result.flatMap(owners -> along(model, owners, relation, relation.target()));
      }
    }
    return result;
  }

  static boolean has(List<Property> key, Object object) {
    return key.stream().allMatch(part -> part.valueIn(object) != null);
  }

  static Object keyOf(List<Property> key, Object object) {
    return key.stream().map(part -> comparable(part, part.storedIn(object))).toList();
  }

  /** The object with its row's primary key, and with its version unless it has one of its own. */
  static <T> T asRow(Model<T> model, T object, T row) {
    List<Property> taken =
        Stream.concat(
                model.key().stream(),
                model.version().filter(own -> own.valueIn(object) == null).stream())
            .toList();
    return taking(model, object, taken, taken, row);
  }

  private <T, R> Mono<List<T>> along(
      Model<T> model, List<T> owners, Relation relation, Model<R> target) {
    boolean refersToOwner =
        relation.type() == Relation.Type.HAS_MANY || relation.type() == Relation.Type.HAS_ONE;
    List<R> related = new ArrayList<>();
    for (T owner : owners) {
      for (Object held : Objects.requireNonNullElse(relation.get(owner), List.of())) {
        R object = target.type().cast(held);
        // The foreign key may be part of an alternate key.
        related.add(
            refersToOwner && has(relation.ownKey(), owner)
                ? taking(target, object, relation.targetKey(), relation.ownKey(), owner)
                : object);
      }
    }
    Mono<List<R>> matched = Mono.just(related);
    for (List<Property> key : target.uniqueKeys()) {
      matched = matched.flatMap(objects -> by(target, key, objects));
    }
    return matched
        .flatMap(objects -> within(target, objects, relation))
        .map(objects -> relation.isOwned() ? objects : unified(target, objects))
        .map(List::iterator)
        .map(next -> owners.stream().map(owner -> holding(model, owner, relation, next)).toList());
  }

  private <T> Mono<List<T>> by(Model<T> model, List<Property> key, List<T> objects) {
    return rows(model, key, objects.stream().filter(object -> !has(model.key(), object)).toList())
        .map(
            rows ->
                objects.stream()
                    .map(
                        object -> {
                          T row = has(model.key(), object) ? null : rows.get(keyOf(key, object));
                          return row == null ? object : asRow(model, object, row);
                        })
                    .toList());
  }

  /** New objects with one alternate key become the first of them, so that it is inserted once. */
  private static <T> List<T> unified(Model<T> model, List<T> objects) {
    List<T> result = objects;
    for (List<Property> key : model.uniqueKeys()) {
      Map<Object, T> first = new HashMap<>();
      result =
          result.stream()
              .map(
                  object ->
                      has(model.key(), object) || !has(key, object)
                          ? object
                          : first.computeIfAbsent(keyOf(key, object), unseen -> object))
              .toList();
    }
    return result;
  }

  private static <T> T holding(Model<T> model, T owner, Relation relation, Iterator<?> next) {
    List<Object> held = relation.get(owner);
    return held == null
        ? owner
        : model.copy(
            owner,
            Collections.singletonMap(
                relation.name(), relation.holding(held.stream().map(old -> next.next()).toList())));
  }

  /** A copy of the object whose properties {@code to} are the source's {@code from}. */
  private static <T> T taking(
      Model<T> model, T object, List<Property> to, List<Property> from, Object source) {
    @Nullable Object[] values = model.stored(object);
    for (int i = 0; i < to.size(); i++) {
      values[to.get(i).index()] = from.get(i).storedIn(source);
    }
    return model.build(values, object);
  }

  /** For a composite key this may match more rows than were asked for, which does no harm. */
  private static <T> Condition<T> anyOf(List<Property> key, List<T> objects) {
    return key.stream()
        .map(
            part ->
                Field.<T>named(part.name())
                    .in(objects.stream().map(part::valueIn).distinct().toList()))
        .reduce(Condition::and)
        .orElseThrow();
  }

  private static @Nullable Object comparable(Property part, @Nullable Object stored) {
    return stored instanceof BigDecimal number
        ? number.stripTrailingZeros()
        : stored instanceof byte[] ? part.type().kind().format(stored) : stored;
  }
}
