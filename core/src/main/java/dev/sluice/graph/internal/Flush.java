package dev.sluice.graph.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.Keys;
import dev.sluice.write.EntityWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One attempt to save a unit of work. It works on copies, and touches the unit only in {@link
 * #apply}, after the commit, so that a failure loses nothing.
 */
final class Flush {
  /** A dirty object as it was when the attempt began. */
  private record Planned(
      Object copy, List<?> values, Map<List<Property>, Held.Awaited> awaited, boolean deleted) {}

  private final Tables tables;
  private final Map<Held, Planned> planned = new LinkedHashMap<>();
  private final Map<Object, Linker.Pending> links;
  private final Map<Held, Object> saved = new ConcurrentHashMap<>();

  Flush(Tables tables, IdentityMap map, Linker linker) {
    this.tables = tables;
    this.links = new LinkedHashMap<>(linker.pending);
    for (Held held : map.all()) {
      if (held.original != null
          && !Keys.in(held.model.key(), held.original)
              .equals(Keys.in(held.model.key(), held.object))) {
        throw new InvalidInputException(
            "The key of a held "
                + held.model
                + " has changed. Use updateKey on its store instead.");
      } else if (held.isDirty()) {
        planned.put(
            held,
            new Planned(
                held.model.copy(held.object, Map.of()),
                Values.snapshot(held.model, held.object),
                Map.copyOf(held.awaited),
                held.deleted));
      }
    }
  }

  Mono<Void> run() {
    if (planned.isEmpty() && links.isEmpty()) {
      return Mono.empty();
    }
    List<List<Held>> inserts =
        Waves.of(
            select(Held::isNew),
            held -> plan(held).copy,
            held -> plan(held).awaited.values().stream().map(Held.Awaited::target));
    // What holds a unique value that a new row needs makes way first.
    Set<Object> needed =
        select(Held::isNew).stream()
            .flatMap(held -> uniqueValues(held, plan(held).copy))
            .collect(Collectors.toSet());
    Predicate<Held> inTheWay =
        held ->
            held.original != null
                && plan(held).awaited.isEmpty()
                && (onlyClears(held)
                    || uniqueValues(held, held.original).anyMatch(needed::contains));
    Flux<?> steps =
        Flux.concat(
            Flux.defer(() -> update(inTheWay)),
            delete(inTheWay),
            Flux.fromIterable(inserts).concatMap(this::insert),
            Flux.defer(() -> update(inTheWay.negate())),
            Flux.defer(this::link),
            delete(inTheWay.negate()));
    return tables.engine.connections().atomic(steps).then();
  }

  /** Takes over what is now stored, keeping whatever was changed again while the attempt ran. */
  void apply(IdentityMap map, Linker linker) {
    links.forEach(
        (row, link) -> {
          if (!linker.pending.remove(row, link)
              && map.has(link.owner())
              && map.has(link.target())) {
            linker.pending.putIfAbsent(
                row,
                new Linker.Pending(link.relation(), link.owner(), link.target(), !link.added()));
          }
        });
    planned.forEach(
        (held, plan) -> {
          Object row = saved.get(held);
          if (plan.deleted) {
            map.remove(held);
          } else if (row != null && map.has(held)) {
            List<Property> since =
                Values.changed(held.model, plan.values, Values.snapshot(held.model, held.object));
            Object merged = Values.with(held.model, row, since, Keys.values(since, held.object));
            map.become(held, held.model.build(held.model.stored(merged), held.object));
            held.storedAs(row);
            plan.awaited.forEach(held.awaited::remove);
          }
        });
  }

  private Mono<?> insert(List<Held> wave) {
    return tables
        .writer(wave.get(0).model)
        .insertAllReturning(Flux.fromIterable(wave).map(this::resolved))
        .index((i, row) -> Map.entry(wave.get(i.intValue()), row))
        .doOnNext(entry -> saved.put(entry.getKey(), entry.getValue()))
        .then();
  }

  /** One batch for each table and set of changed columns. */
  private Flux<?> update(Predicate<Held> which) {
    Map<List<Property>, List<Held>> byColumns =
        select(held -> !held.isNew() && !plan(held).deleted && which.test(held)).stream()
            .collect(
                Collectors.groupingBy(
                    held ->
                        Values.changed(
                            held.model,
                            requireNonNull(held.snapshot),
                            Values.snapshot(held.model, resolved(held))),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return Flux.fromIterable(byColumns.entrySet())
        .filter(group -> !group.getKey().isEmpty())
        .concatMap(
            group -> {
              Model<?> model = group.getValue().get(0).model;
              List<Object> objects = group.getValue().stream().map(this::resolved).toList();
              return tables
                  .writer(model, group.getKey())
                  .updateAll(Flux.fromIterable(objects))
                  .then(tables.stored(model, objects))
                  .doOnNext(
                      rows ->
                          IntStream.range(0, rows.size())
                              .forEach(
                                  i -> saved.put(group.getValue().get(i), rows.get(i).get(0))));
            });
  }

  private Flux<?> delete(Predicate<Held> which) {
    List<List<Held>> waves =
        new ArrayList<>(
            Waves.of(
                select(held -> plan(held).deleted && which.test(held)),
                held -> requireNonNull(held.original),
                held -> Stream.empty()));
    Collections.reverse(waves);
    return Flux.fromIterable(waves)
        .concatMap(
            wave ->
                tables
                    .writer(wave.get(0).model)
                    .deleteAll(Flux.fromIterable(wave).map(held -> requireNonNull(held.original))));
  }

  /** An update that only sets nulls, as unlinking does, depends on no other write. */
  private boolean onlyClears(Held held) {
    return !plan(held).deleted
        && Values.changed(held.model, requireNonNull(held.snapshot), plan(held).values).stream()
            .allMatch(property -> property.storedIn(plan(held).copy) == null);
  }

  private static Stream<Object> uniqueValues(Held held, Object object) {
    return held.model.uniqueKeys().stream()
        .filter(key -> Keys.isWhole(Keys.values(key, object)))
        .map(key -> List.of(key, Keys.in(key, object)));
  }

  private Flux<?> link() {
    Map<List<Object>, List<Linker.Pending>> groups =
        links.values().stream()
            .collect(
                Collectors.groupingBy(
                    link -> List.of(link.relation(), link.added()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return Flux.fromIterable(groups.values())
        .concatMap(
            group -> {
              Relation relation = group.get(0).relation();
              EntityWriter<Object, Void> writer =
                  tables.writer(relation.link().orElseThrow().model());
              Flux<Object> rows =
                  Flux.fromIterable(group)
                      .map(
                          link ->
                              Values.link(relation, latest(link.owner()), latest(link.target())));
              return group.get(0).added() ? writer.insertAllIfAbsent(rows) : writer.deleteAll(rows);
            });
  }

  /** The planned copy, with the keys that it was waiting for and the version that was read. */
  private Object resolved(Held held) {
    Object object = plan(held).copy;
    for (Map.Entry<List<Property>, Held.Awaited> reference : plan(held).awaited.entrySet()) {
      object =
          Values.with(
              held.model,
              object,
              reference.getKey(),
              Keys.values(reference.getValue().key(), latest(reference.getValue().target())));
    }
    List<Property> version = held.model.version().stream().toList();
    return held.original == null || Keys.isWhole(Keys.values(version, object))
        ? object
        : Values.with(held.model, object, version, Keys.values(version, held.original));
  }

  private Object latest(Held held) {
    return saved.getOrDefault(held, held.object);
  }

  private Planned plan(Held held) {
    return requireNonNull(planned.get(held));
  }

  private List<Held> select(Predicate<Held> test) {
    return planned.keySet().stream().filter(test).toList();
  }
}
