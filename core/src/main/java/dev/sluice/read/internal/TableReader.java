package dev.sluice.read.internal;

import dev.sluice.dialect.Row;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.mapping.internal.values.Weights;
import dev.sluice.query.Include;
import dev.sluice.read.EntityReader;
import dev.sluice.read.Query;
import dev.sluice.seal.Seal;
import dev.sluice.table.Engine;
import dev.sluice.table.Selection;
import java.util.List;
import java.util.stream.Stream;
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

  private final RelationLoader relations;
  private final List<Include<?>> includes;

  public TableReader(Engine engine, Model<T> model, KeyType<K> keys, RelationLoader relations) {
    this.engine = engine;
    this.model = model;
    this.keys = keys;
    this.columns = new Selection(engine, model, model.properties());
    this.byKey = new KeyLookup<>(engine, model, columns);
    this.merged = new Lookups<>(byKey);
    this.relations = relations;
    this.includes = List.of();
  }

  private TableReader(TableReader<T, K> plain, List<Include<?>> includes) {
    this.engine = plain.engine;
    this.model = plain.model;
    this.keys = plain.keys;
    this.columns = plain.columns;
    this.byKey = plain.byKey;
    this.merged = plain.merged;
    this.relations = plain.relations;
    this.includes = includes;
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
            .concatMap(chunk -> loaded(byKey.stream(chunk)), 0));
  }

  @Override
  public TableReader<T, K> with(Include<? super T> include) {
    return new TableReader<>(
        this, Stream.concat(includes.stream(), Stream.<Include<?>>of(include)).toList());
  }

  @Override
  public Query<T, K> query() {
    return new TableQuery<>(Criteria.of(engine, model), this);
  }

  boolean includesNothing() {
    return includes.isEmpty();
  }

  Flux<T> loaded(Flux<T> objects) {
    return includes.isEmpty() ? objects : relations.load(model, includes, objects);
  }

  Mono<T> loaded(Mono<T> object) {
    return includes.isEmpty() ? object : loaded(object.flux()).singleOrEmpty();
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
