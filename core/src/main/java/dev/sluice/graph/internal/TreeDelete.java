package dev.sluice.graph.internal;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.Keys;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Deletes objects and what they own, from the leaves up, going by what is stored. */
final class TreeDelete {
  private final Tables tables;

  /** Rows can own each other in a ring. */
  private final Set<Object> seen = new HashSet<>();

  TreeDelete(Tables tables) {
    this.tables = tables;
  }

  Mono<Long> delete(Model<?> model, List<Object> objects, int depth) {
    List<Object> fresh =
        objects.stream()
            .filter(object -> seen.add(List.of(model.table(), Keys.in(model.key(), object))))
            .toList();
    if (fresh.isEmpty()) {
      return Mono.just(0L);
    }
    return Flux.fromIterable(depth == 0 ? List.of() : model.relations())
        .concatMap(relation -> detach(relation, fresh, depth))
        .then(tables.writer(model).deleteAll(Flux.fromIterable(fresh)));
  }

  /**
   * Parts children from their owner: deletes them if it owns them, and else clears their reference.
   */
  Mono<Long> drop(Relation relation, List<Object> children, int depth) {
    if (relation.isOwned()) {
      return delete(relation.target(), children, depth);
    }
    List<Property> reference = relation.targetKey();
    return tables
        .writer(relation.target(), reference)
        .updateAll(
            Flux.fromIterable(children)
                .map(
                    child ->
                        Values.with(
                            relation.target(), child, reference, new Object[reference.size()])));
  }

  private Mono<Long> detach(Relation relation, List<Object> objects, int depth) {
    List<Object> owners = objects.stream().filter(relation::isIn).toList();
    if (relation.type() == Relation.Type.BELONGS_TO) {
      return Mono.empty();
    }
    return relation
        .link()
        .map(
            link ->
                tables
                    .lookup(
                        link.model(),
                        link.from(),
                        owners.stream()
                            .map(owner -> Keys.values(relation.ownKey(), owner))
                            .toList())
                    .flatMap(
                        links ->
                            tables
                                .writer(link.model())
                                .deleteAll(
                                    Flux.fromIterable(links).concatMapIterable(each -> each))))
        .orElseGet(
            () ->
                tables
                    .related(relation, List.of(), owners)
                    .flatMap(
                        groups ->
                            drop(
                                relation,
                                groups.stream().flatMap(List::stream).toList(),
                                depth - 1)));
  }
}
