package dev.sluice.read.internal;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.mapping.internal.values.Weights;
import dev.sluice.query.Include;
import dev.sluice.query.internal.Term;
import dev.sluice.read.EntityReader;
import dev.sluice.read.Query;
import dev.sluice.seal.Seal;
import dev.sluice.sql.Criteria;
import dev.sluice.table.StoreEnvironment;
import java.util.List;
import java.util.Map;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads one table. */
public final class TableReader<T, K> implements EntityReader<T, K> {
  final KeyType<K> keys;
  final EntityOutput<T> objects;
  private final StoreEnvironment environment;
  private final SelectByKey<T> byKey;
  private final LookupMerger<T> merged;

  public TableReader(
      StoreEnvironment environment, Model<T> model, KeyType<K> keys, RelationLoader relations) {
    this.environment = environment;
    this.keys = keys;
    this.objects = EntityOutput.of(environment, model, List.of(), relations);
    this.byKey = new SelectByKey<>(environment, model, objects.cells().stored());
    this.merged = new LookupMerger<>(byKey);
  }

  private TableReader(TableReader<T, K> plain, EntityOutput<T> objects) {
    this.environment = plain.environment;
    this.keys = plain.keys;
    this.objects = objects;
    this.byKey = plain.byKey;
    this.merged = plain.merged;
  }

  @Override
  public Mono<T> find(K key) {
    return Seal.result(
        loaded(
            Mono.deferContextual(
                context ->
                    environment.mergesLookups() && environment.connections().isPlain(context)
                        ? merged.find(stored(key))
                        : byKey.one(stored(key)))));
  }

  @Override
  public Flux<T> findByKeys(Publisher<? extends K> wanted) {
    return Seal.result(
        environment
            .chunks(Seal.<K>source(wanted).map(this::stored), Weights::of)
            .concatMap(chunk -> objects.loaded(byKey.stream(chunk)), 0));
  }

  @Override
  public TableReader<T, K> with(Include<? super T> include) {
    return new TableReader<>(this, objects.with(include));
  }

  @Override
  public Query<T, K> query() {
    return new TableQuery<>(Criteria.of(environment, objects.model()), this);
  }

  <R> RowOutput<R> projector(Class<R> type, Map<String, Term> given) {
    return new ProjectionOutput<>(
        environment,
        objects.relations(),
        objects.model(),
        type,
        given,
        objects.includes(),
        List.of());
  }

  private Mono<T> loaded(Mono<T> object) {
    return objects.isComplete() ? object : objects.loaded(object.flux()).singleOrEmpty();
  }

  private Object[] stored(K key) {
    Object[] values = keys.store(key);
    for (int i = 0; i < values.length; i++) {
      environment.accepted(objects.model().key().get(i), values[i]);
    }
    return values;
  }
}
