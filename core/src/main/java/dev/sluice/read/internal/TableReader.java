package dev.sluice.read.internal;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.mapping.internal.values.Weights;
import dev.sluice.query.Include;
import dev.sluice.query.internal.Term;
import dev.sluice.read.EntityReader;
import dev.sluice.read.Query;
import dev.sluice.read.internal.sql.Criteria;
import dev.sluice.seal.Seal;
import dev.sluice.table.Engine;
import java.util.List;
import java.util.Map;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads one table. */
public final class TableReader<T, K> implements EntityReader<T, K> {
  final KeyType<K> keys;
  final Entities<T> objects;
  private final Engine engine;
  private final KeyLookup<T> byKey;
  private final Lookups<T> merged;

  public TableReader(Engine engine, Model<T> model, KeyType<K> keys, RelationLoader relations) {
    this.engine = engine;
    this.keys = keys;
    this.objects = Entities.of(engine, model, List.of(), relations);
    this.byKey = new KeyLookup<>(engine, model, objects.cells().stored());
    this.merged = new Lookups<>(byKey);
  }

  private TableReader(TableReader<T, K> plain, Entities<T> objects) {
    this.engine = plain.engine;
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
                    engine.mergesLookups() && engine.connections().isPlain(context)
                        ? merged.find(stored(key))
                        : byKey.one(stored(key)))));
  }

  @Override
  public Flux<T> findByKeys(Publisher<? extends K> wanted) {
    return Seal.result(
        engine
            .chunks(Seal.<K>source(wanted).map(this::stored), Weights::of)
            .concatMap(chunk -> objects.loaded(byKey.stream(chunk)), 0));
  }

  @Override
  public TableReader<T, K> with(Include<? super T> include) {
    return new TableReader<>(this, objects.with(include));
  }

  @Override
  public Query<T, K> query() {
    return new TableQuery<>(Criteria.of(engine, objects.model()), this);
  }

  <R> Output<R> projector(Class<R> type, Map<String, Term> given) {
    return new Projector<>(
        engine, objects.relations(), objects.model(), type, given, objects.includes(), List.of());
  }

  private Mono<T> loaded(Mono<T> object) {
    return objects.isComplete() ? object : objects.loaded(object.flux()).singleOrEmpty();
  }

  private Object[] stored(K key) {
    Object[] values = keys.store(key);
    for (int i = 0; i < values.length; i++) {
      engine.accepted(objects.model().key().get(i), values[i]);
    }
    return values;
  }
}
