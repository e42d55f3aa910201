package dev.sluice.read.internal;

import dev.sluice.dialect.Row;
import dev.sluice.mapping.KeyType;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.SqlType;
import dev.sluice.read.EntityReader;
import dev.sluice.read.Query;
import dev.sluice.table.Engine;
import dev.sluice.table.Selection;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads one table. */
public final class TableReader<T, K> implements EntityReader<T, K> {
  final Model<T> model;
  final KeyType<K> keys;
  final Selection columns;

  private final Engine engine;
  private final KeyLookup<T> byKey;
  private final Lookups<T> merged;

  public TableReader(Engine engine, Model<T> model, KeyType<K> keys) {
    this.engine = engine;
    this.model = model;
    this.keys = keys;
    this.columns = new Selection(engine, model, model.properties());
    this.byKey = new KeyLookup<>(engine, model, columns);
    this.merged = new Lookups<>(byKey);
  }

  @Override
  public Mono<T> find(K key) {
    return Mono.deferContextual(
        context ->
            engine.mergesLookups() && engine.connections().isPlain(context)
                ? merged.find(stored(key))
                : byKey.one(stored(key)));
  }

  @Override
  public Flux<T> findByKeys(Publisher<? extends K> wanted) {
    return engine
        .chunks(Flux.from(wanted).map(this::stored), SqlType::weigh)
        .concatMap(byKey::stream, 0);
  }

  @Override
  public Query<T, K> query() {
    return new TableQuery<>(Criteria.of(engine, model), this);
  }

  T read(Row row) {
    return byKey.read(row);
  }

  private Object[] stored(K key) {
    Object[] values = keys.store(key);
    for (int i = 0; i < values.length; i++) {
      engine.accepted(model.key().get(i), values[i]);
    }
    return values;
  }
}
