package dev.sluice.graph.internal.plan;

import dev.sluice.graph.internal.GraphTables;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Relation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Adds to some changes all that goes with a deleted row, by what is stored. */
public record Removals(GraphTables tables, Changes changes, Predicate<RowChange> stillWanted) {
  /** Deletes rows with their links and what they own, to that depth. */
  public Mono<Void> delete(List<RowChange> rows, int depth) {
    rows.forEach(RowChange::delete);
    return Mono.just(Map.entry(rows, depth))
        .expand(
            level ->
                level.getKey().isEmpty() || level.getValue() == 0
                    ? Mono.empty()
                    : below(level.getKey()).map(owned -> Map.entry(owned, level.getValue() - 1)))
        .then();
  }

  /**
   * Parts a stored child from its parent, unless it has been moved. An owned one is deleted, and
   * given back so that the same can be done below it; any other loses its foreign key.
   */
  public Optional<RowChange> detach(Relation relation, Object child, int rank) {
    RowChange row = changes.of(relation.target(), child);
    if (row.isDeleted() || row.isPlacedBy(relation.targetKey())) {
      return Optional.empty();
    }
    row.rank = row.inTree ? row.rank : rank;
    if (relation.isOwned() && !row.inTree && !stillWanted.test(row)) {
      row.delete();
      return Optional.of(row);
    }
    row.clear(relation.targetKey());
    return Optional.empty();
  }

  private Mono<List<RowChange>> below(List<RowChange> parents) {
    return Flux.fromStream(() -> parents.stream().map(row -> row.model).distinct())
        .concatMapIterable(Model::relations)
        .filter(relation -> relation.type() != Relation.Type.BELONGS_TO)
        .concatMap(
            relation ->
                below(
                    relation,
                    parents.stream().filter(row -> row.model.equals(relation.owner())).toList()))
        .collectList();
  }

  /**
   * A child's key is asked of its parent's row, as an object given to delete may be out of date.
   */
  private Flux<RowChange> below(Relation relation, List<RowChange> parents) {
    List<Object> stored =
        parents.stream().map(RowChange::storedObject).filter(relation::isIn).toList();
    if (relation.link().isPresent()) {
      return each(tables.links(relation, stored))
          .doOnNext(link -> changes.unlink(relation, link))
          .thenMany(Flux.empty());
    }
    return each(tables.related(relation, List.of(), stored))
        .mapNotNull(child -> detach(relation, child, parents.get(0).rank).orElse(null));
  }

  private static Flux<Object> each(Mono<List<List<Object>>> groups) {
    return groups.flatMapIterable(all -> all.stream().flatMap(List::stream).toList());
  }
}
